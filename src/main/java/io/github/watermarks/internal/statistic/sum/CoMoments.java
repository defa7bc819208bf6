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
 * costs no digits, and equal numbers have a spread of exactly 0. If the largest x or y is tiny or
 * huge, all of them are scaled by a power of two, so that no square underflows or overflows.
 *
 * <p>Paper: Chan, Golub and LeVeque, "Updating formulae and a pairwise algorithm for computing
 * sample variances", 1979.
 */
final class CoMoments implements ValuePartial<CoMoments.Point, CoMoments> {
  /** Its abscissa is {@code time + x}. One of the two is 0, since a double cannot hold a time. */
  record Point(long time, double x, double y, int scaleX, int scaleY) {
    static Point of(double x, double y) {
      return new Point(0, scaled(x), scaled(y), scaleOf(x), scaleOf(y));
    }

    static Point at(long time, double y) {
      return new Point(time, 0, scaled(y), 0, scaleOf(y));
    }

    private static int scaleOf(double number) {
      double magnitude = Math.abs(number);
      return magnitude < TINY ? -SCALE : magnitude < HUGE ? 0 : SCALE;
    }

    private static double scaled(double number) {
      return scale(number, -scaleOf(number));
    }
  }

  private static final double TINY = 0x1p-400;
  private static final double HUGE = 0x1p440;
  private static final int SCALE = 600;

  // Each x stands for itself times two to this power, and likewise each y.
  int scaleX;
  int scaleY;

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
      scaleX = point.scaleX();
      scaleY = point.scaleY();
    } else if (scaleX != point.scaleX() || scaleY != point.scaleY()) {
      CoMoments one = new CoMoments();
      one.add(stamp, point);
      addAll(one);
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
    if (count > 0 && (scaleX != newer.scaleX || scaleY != newer.scaleY)) {
      CoMoments copy = new CoMoments();
      copy.addAll(newer);
      rescale(Math.max(scaleX, newer.scaleX), Math.max(scaleY, newer.scaleY));
      copy.rescale(scaleX, scaleY);
      newer = copy;
    }
    if (count == 0) {
      start(newer.pivotTime, newer.pivotX, newer.pivotY);
      count = newer.count;
      scaleX = newer.scaleX;
      scaleY = newer.scaleY;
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
    out.signed(scaleX / SCALE);
    out.signed(scaleY / SCALE);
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
    if (!in.isOfVersion1()) {
      scaleX = SCALE * (int) in.signed(-1, 1);
      scaleY = SCALE * (int) in.signed(-1, 1);
    }
  }

  static double scale(double number, int power) {
    return power == 0 ? number : Math.scalb(number, power);
  }

  private void rescale(int ofX, int ofY) {
    int byX = scaleX - ofX;
    int byY = scaleY - ofY;
    pivotX = scale(pivotX, byX);
    pivotY = scale(pivotY, byY);
    meanX = scale(meanX, byX);
    meanY = scale(meanY, byY);
    xx = scale(xx, 2 * byX);
    yy = scale(yy, 2 * byY);
    xy = scale(xy, byX + byY);
    scaleX = ofX;
    scaleY = ofY;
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
