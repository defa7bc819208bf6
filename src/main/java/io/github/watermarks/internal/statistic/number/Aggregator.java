package io.github.watermarks.internal.statistic.number;

import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.SavedEntries;
import io.github.watermarks.internal.statistic.StatisticState;
import io.github.watermarks.internal.statistic.Times;
import io.github.watermarks.internal.store.StampedList;
import org.jspecify.annotations.Nullable;

/** The arithmetic and storage of a statistic by number, which a {@link NumberStatistic} runs. */
public interface Aggregator<R> {

  /** What it keeps, in stamp order. The window's limit counts these. */
  StampedList<?> entries();

  /** Whether a number with this stamp would join an entry that exists. */
  default boolean hasEntryFor(long stamp) {
    return false;
  }

  /** Adds a number, after whatever it pushed out has left. */
  void add(long stamp, double number);

  /** Removes the oldest entries. */
  default void evict(int count) {
    entries().removeOldest(count);
  }

  /** The statistic, or null if there is none. */
  @Nullable R result(long horizon);

  /** See {@link StatisticState#newestAfter}. */
  default long newestAfter(long horizon) {
    return entries().newestAfter(horizon);
  }

  /** See {@link StatisticState#runOn}. */
  default void runOn(Times times) {}

  /** See {@link StatisticState#observe}. */
  default void observe(long time, long horizon) {}

  /** See {@link StatisticState#drifts}. */
  default boolean drifts(long horizon) {
    return false;
  }

  /** A buffer for the newest slice, or null if there is no such slice. */
  default @Nullable SliceBuffer openSlice() {
    return null;
  }

  void save(ContentsWriter out, long horizon);

  /** Reads what {@link #save} wrote. The caller then evicts what has expired. */
  void load(SavedEntries saved);

  /** Gathers numbers for one slice, and touches nothing else until it is drained. */
  interface SliceBuffer {
    void add(double number);

    void drain();
  }
}
