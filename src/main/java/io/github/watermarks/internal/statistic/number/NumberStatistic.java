package io.github.watermarks.internal.statistic.number;

import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.SavedEntries;
import io.github.watermarks.internal.statistic.StatisticState;
import io.github.watermarks.internal.statistic.Times;
import io.github.watermarks.internal.statistic.WriteBuffer;
import io.github.watermarks.internal.store.StampedList;
import io.github.watermarks.internal.window.WindowSpec;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Reads one number from each element and gives it to an {@link Aggregator}. It keeps no element.
 */
public final class NumberStatistic<T, R> implements StatisticState<T, R> {

  private final WindowSpec<?> window;
  private final ToDoubleFunction<? super T> valueOf;
  private final Aggregator<R> aggregator;
  private double prepared;

  public NumberStatistic(
      WindowSpec<?> window, ToDoubleFunction<? super T> valueOf, Aggregator<R> aggregator) {
    this.window = window;
    this.valueOf = valueOf;
    this.aggregator = aggregator;
  }

  /** An element's number. The function does not see a NaN that the window skips. */
  public static <T> double read(
      T element, ToDoubleFunction<? super T> valueOf, WindowSpec<?> window) {
    return window.skips(element) ? Double.NaN : valueOf.applyAsDouble(element);
  }

  @Override
  public boolean prepare(T element, long stamp, long horizon) {
    prepared = read(element, valueOf, window);
    if (window.skips(prepared)) {
      return false;
    }
    StampedList<?> entries = aggregator.entries();
    if (!window.hasRoom(entries, horizon) && !aggregator.hasEntryFor(stamp)) {
      window.limit().check(entries.size() + 1L);
    }
    return true;
  }

  @Override
  public boolean commit(T element, long stamp, long horizon) {
    expire(horizon);
    aggregator.add(stamp, prepared);
    return false;
  }

  @Override
  public void expire(long horizon) {
    int count = aggregator.entries().countUpTo(horizon);
    if (count > 0) {
      aggregator.evict(count);
    }
  }

  @Override
  public @Nullable R result(long horizon) {
    return aggregator.result(horizon);
  }

  @Override
  public long oldestAfter(long horizon) {
    return aggregator.entries().oldestAfter(horizon);
  }

  @Override
  public long newestAfter(long horizon) {
    return aggregator.newestAfter(horizon);
  }

  @Override
  public void runOn(Times times) {
    aggregator.runOn(times);
  }

  @Override
  public void observe(long time, long horizon) {
    aggregator.observe(time, horizon);
  }

  @Override
  public boolean drifts(long horizon) {
    return aggregator.drifts(horizon);
  }

  @Override
  public @Nullable WriteBuffer<T> openBuffer(long deadline) {
    Aggregator.SliceBuffer slice = aggregator.openSlice();
    return slice == null ? null : new NumberBuffer<>(window, valueOf, slice, deadline);
  }

  @Override
  public void save(ContentsWriter out, long horizon) {
    aggregator.save(out, horizon);
  }

  @Override
  public void load(SavedEntries saved) {
    aggregator.load(saved);
    expire(saved.horizon());
    window.limit().check(aggregator.entries().size());
  }
}
