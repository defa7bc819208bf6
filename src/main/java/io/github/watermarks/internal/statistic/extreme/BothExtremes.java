package io.github.watermarks.internal.statistic.extreme;

import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.JoinedBuffers;
import io.github.watermarks.internal.statistic.SavedEntries;
import io.github.watermarks.internal.statistic.StatisticState;
import io.github.watermarks.internal.statistic.WriteBuffer;
import io.github.watermarks.internal.window.WindowSpec;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The lowest and the highest element of any window. */
public final class BothExtremes<T, R> implements StatisticState<T, R> {

  private final Extreme<T> lows;
  private final Extreme<T> highs;
  private final Pairs<T, R> pairs;

  public BothExtremes(
      Order<T> low, Order<T> high, WindowSpec<?> window, BiFunction<T, T, R> pairing) {
    this.lows = new Extreme<>(low, window);
    this.highs = new Extreme<>(high, window);
    this.pairs = new Pairs<>(pairing);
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
  public @Nullable R result(long horizon) {
    return pairs.of(lows.result(horizon), highs.result(horizon));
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
  public R copy(R pair, UnaryOperator<Object> copier) {
    return pairs.copy(copier);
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
}
