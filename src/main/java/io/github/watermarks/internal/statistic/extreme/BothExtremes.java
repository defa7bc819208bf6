package io.github.watermarks.internal.statistic.extreme;

import io.github.watermarks.MinMax;
import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.JoinedBuffers;
import io.github.watermarks.internal.statistic.SavedEntries;
import io.github.watermarks.internal.statistic.StatisticState;
import io.github.watermarks.internal.statistic.WriteBuffer;
import io.github.watermarks.internal.window.Boxes;
import io.github.watermarks.internal.window.WindowSpec;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The lowest and the highest element of any window. */
public final class BothExtremes<T> implements StatisticState<T, MinMax<T>> {

  private final Extreme<T> lows;
  private final Extreme<T> highs;

  /** Made anew only when one of the two changes. */
  private @Nullable MinMax<T> pair;

  public BothExtremes(Order<T> low, Order<T> high, WindowSpec<?> window) {
    this.lows = new Extreme<>(low, window);
    this.highs = new Extreme<>(high, window);
  }

  @Override
  public boolean prepare(T element, long stamp, long horizon) {
    return lows.prepare(element, stamp, horizon) && highs.prepare(element, stamp, horizon);
  }

  @Override
  public boolean commit(T element, long stamp, long horizon) {
    lows.commit(element, stamp, horizon);
    highs.commit(element, stamp, horizon);
    // Now and not at the next reading, or the old pair would keep elements that have left.
    result(horizon);
    return false;
  }

  @Override
  public void repeat(T element, long stamp, long horizon) {
    lows.repeat(element, stamp, horizon);
    highs.repeat(element, stamp, horizon);
    result(horizon);
  }

  @Override
  public void expire(long horizon) {
    lows.expire(horizon);
    highs.expire(horizon);
    result(horizon);
  }

  @Override
  public @Nullable MinMax<T> result(long horizon) {
    T low = lows.result(horizon);
    T high = highs.result(horizon);
    if (low == null || high == null) {
      pair = null;
    } else if (pair == null || !isSame(pair.min(), low) || !isSame(pair.max(), high)) {
      pair = new MinMax<>(low, high);
    }
    return pair;
  }

  @Override
  public long oldestAfter(long horizon) {
    return Math.min(lows.oldestAfter(horizon), highs.oldestAfter(horizon));
  }

  @Override
  public long newestAfter(long horizon) {
    return highs.newestAfter(horizon);
  }

  @Override
  public boolean comparesWithItself(T element) {
    return highs.comparesWithItself(element);
  }

  @Override
  public MinMax<T> copy(MinMax<T> result, UnaryOperator<Object> copier) {
    return new MinMax<>(lows.copy(result.min(), copier), highs.copy(result.max(), copier));
  }

  @Override
  public @Nullable WriteBuffer<T> openBuffer(long deadline) {
    return JoinedBuffers.of(lows.openBuffer(deadline), highs.openBuffer(deadline));
  }

  @Override
  public void save(ContentsWriter out, long horizon) {
    lows.save(out, horizon);
    highs.save(out, horizon);
  }

  @Override
  public void load(SavedEntries saved) {
    lows.load(saved);
    highs.load(saved);
  }

  /** Equal elements are not the same result, since the newest wins, unless they are mere boxes. */
  private static boolean isSame(Object a, Object b) {
    return a == b || (Boxes.isNumber(a) && a.equals(b));
  }
}
