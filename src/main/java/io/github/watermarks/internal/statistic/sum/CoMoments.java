package io.github.watermarks.internal.statistic.sum;

import static io.github.watermarks.internal.store.Stamps.NEVER;
import static io.github.watermarks.internal.store.Stamps.later;

import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.fold.ValuePartial;
import java.util.stream.DoubleStream;

/**
 * The means and the centred sums of squares and products of some points.
 *
 * <p>The means are kept as distances from a pivot, which is one of the points. So a large offset
 * costs no digits, and equal numbers have a spread of exactly 0.
 *
 * <p>Paper: Chan, Golub and LeVeque, "Updating formulae and a pairwise algorithm for computing
 * sample variances", 1979.
 */
final class CoMoments implements ValuePartial<CoMoments.Point, CoMoments> {
  /** Its abscissa is {@code time + x}. One of the two is 0, since a double cannot hold a time. */
  record Point(long time, double x, double y) {}

  long count;
  long pivotTime;
  double pivotX;
  double pivotY;
  double meanX;
  double meanY;
  double xx;
  double yy;
  double xy;
  long newestTime;

  @Override
  public void clear() {
    count = 0;
  }

  @Override
  public void add(long stamp, Point point) {
    if (count == 0) {
      start(point.time(), point.x(), point.y());
      count = 1;
    } else {
      merge(
          1,
          distanceX(point.time(), point.x()) - meanX,
          (point.y() - pivotY) - meanY,
          point.time());
    }
  }

  @Override
  public void addAll(CoMoments newer) {
    if (newer.count == 0) {
      return;
    }
    if (count == 0) {
      start(newer.pivotTime, newer.pivotX, newer.pivotY);
      count = newer.count;
      meanX = newer.meanX;
      meanY = newer.meanY;
      newestTime = newer.newestTime;
    } else {
      merge(
          newer.count,
          distanceX(newer.pivotTime, newer.pivotX) + (newer.meanX - meanX),
          (newer.pivotY - pivotY) + (newer.meanY - meanY),
          newer.newestTime);
    }
    xx += newer.xx;
    yy += newer.yy;
    xy += newer.xy;
  }

  /** Times are written as their distances from {@code origin}. */
  void save(ContentsWriter out, long origin) {
    out.whole(count);
    out.signed(pivotTime - origin);
    out.signed(newestTime - origin);
    DoubleStream.of(pivotX, pivotY, meanX, meanY, xx, yy, xy).forEachOrdered(out::number);
  }

  void load(ContentsReader in, long origin) {
    count = in.whole(1, NEVER / 2);
    pivotTime = origin + in.signed(-NEVER, NEVER);
    newestTime = origin + in.signed(-NEVER, NEVER);
    pivotX = in.number();
    pivotY = in.number();
    meanX = in.number();
    meanY = in.number();
    xx = in.number();
    yy = in.number();
    xy = in.number();
  }

  private double distanceX(long time, double x) {
    return (double) (time - pivotTime) + (x - pivotX);
  }

  private void start(long time, double x, double y) {
    pivotTime = time;
    newestTime = time;
    pivotX = x;
    pivotY = y;
    meanX = 0;
    meanY = 0;
    xx = 0;
    yy = 0;
    xy = 0;
  }

  /** Takes in points whose means are this far from these points' means. */
  private void merge(long others, double gapX, double gapY, long othersNewest) {
    double share = others / (double) (count + others);
    double weight = count * share;
    meanX += gapX * share;
    meanY += gapY * share;
    xx += weight * gapX * gapX;
    yy += weight * gapY * gapY;
    xy += weight * gapX * gapY;
    count += others;
    newestTime = later(newestTime, othersNewest);
  }
}
