package io.github.watermarks.internal.statistic.sum;

import io.github.watermarks.Regression;
import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.Times;
import io.github.watermarks.internal.statistic.fold.ValueFold;
import io.github.watermarks.internal.statistic.sum.CoMoments.Point;
import io.github.watermarks.internal.window.WindowSpec;
import java.time.Duration;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The least-squares line of y on x, or on time. */
public final class Line<T> extends ValueFold<T, Point, CoMoments, Regression> {

  /** Null for a line on time. */
  private final @Nullable ToDoubleFunction<? super T> x;

  private final ToDoubleFunction<? super T> y;

  /** What 1 of the result's x is in the points' x: a second in stamps, for a line on time. */
  private final double unit;

  @SuppressWarnings("NullAway.Init") // runOn comes before all else
  private Times times;

  /** With no {@code x}, it goes by the window's time, and 0 is at the newest element. */
  public Line(
      WindowSpec<?> window,
      @Nullable ToDoubleFunction<? super T> x,
      ToDoubleFunction<? super T> y) {
    super(window, CoMoments::new, true);
    this.x = x;
    this.y = y;

    this.unit =
        x == null && window.kind().span() != null ? window.toStamps(Duration.ofSeconds(1)) : 1;
  }

  @Override
  public void runOn(Times timeline) {
    times = timeline;
  }

  @Override
  protected @Nullable Point entryOf(T element, long horizon) {
    Point point =
        x == null
            ? Point.at(times.exact(), y.applyAsDouble(element))
            : Point.of(x.applyAsDouble(element), y.applyAsDouble(element));
    return window.skips(point.x()) || window.skips(point.y()) ? null : point;
  }

  @Override
  public @Nullable Regression apply(CoMoments older, CoMoments newer) {
    CoMoments all = new CoMoments();
    all.addAll(older);
    all.addAll(newer);
    if (all.xx == 0) {
      return null;
    }
    if (!Double.isFinite(all.xx + all.yy)) {
      return new Regression(all.count, Double.NaN, Double.NaN, Double.NaN, Double.NaN);
    }
    // Adding 0 turns -0.0 into 0.0.
    double slope = all.xy / all.xx + 0;
    double meanX = (double) (all.pivotTime - all.newestTime) + all.pivotX + all.meanX;
    double correlation = all.xy / (Math.sqrt(all.xx) * Math.sqrt(all.yy));
    return new Regression(
        all.count,
        CoMoments.scale(slope * unit, all.scaleY - all.scaleX),
        CoMoments.scale(all.pivotY + (all.meanY - slope * meanX), all.scaleY),
        Math.max(-1, Math.min(1, correlation)),
        CoMoments.scale(all.xy / (unit * (all.count - 1)), all.scaleX + all.scaleY) + 0);
  }

  @Override
  protected void saveValue(ContentsWriter out, Point point) {
    if (x != null) {
      out.number(CoMoments.scale(point.x(), point.scaleX()));
    }
    out.number(CoMoments.scale(point.y(), point.scaleY()));
  }

  /** With no slices, a stamp is the very time. */
  @Override
  protected Point loadValue(ContentsReader in, long stamp) {
    return x == null ? Point.at(stamp, in.number()) : Point.of(in.number(), in.number());
  }

  @Override
  protected void saveSlice(ContentsWriter out, long stamp, CoMoments slice) {
    slice.save(out, originOf(stamp));
  }

  @Override
  protected long loadSlice(ContentsReader in, long stamp, CoMoments slice) {
    slice.load(in, originOf(stamp));
    return slice.count;
  }

  /** A time that means the same after a restore. */
  private long originOf(long stamp) {
    if (x != null) {
      return 0;
    }
    return window.expires() ? stamp : times.end();
  }
}
