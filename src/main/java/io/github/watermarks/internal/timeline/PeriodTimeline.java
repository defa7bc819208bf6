package io.github.watermarks.internal.timeline;

import static io.github.watermarks.internal.store.Stamps.NEVER;

import io.github.watermarks.internal.statistic.StatisticState;
import io.github.watermarks.internal.window.Storage;
import io.github.watermarks.internal.window.WindowSpec;

/**
 * The elements of one period, none of which leaves. Its start and {@code now}, an element's time,
 * are nanoseconds from one origin.
 */
class PeriodTimeline<T, R> extends EndlessTimeline<T, R> {

  private final long start;

  /** How much of it has passed. */
  long elapsed;

  /** The time of the element last prepared, from the start. */
  private long sinceStart;

  PeriodTimeline(WindowSpec<? super T> window, StatisticState<T, R> statistic, long start) {
    super(window, statistic);
    this.start = start;
  }

  /** Hears of a moment that the window has seen, counted from the start. */
  void observe(long time) {
    statistic.observe(time, horizon());
  }

  @Override
  long lastStamp() {
    return Storage.FIRST_STAMP + Math.min(window.span() + window.step(), NEVER - 1);
  }

  @Override
  public void advance(long now) {
    elapsed = Math.max(elapsed, now - start);
  }

  @Override
  public long end() {
    return elapsed;
  }

  @Override
  public long exact() {
    return sinceStart;
  }

  @Override
  long stampAt(long now) {
    sinceStart = now - start;
    if (window.step() == 0) {
      return Storage.FIRST_STAMP + sinceStart;
    }
    // The first form also holds where nanoseconds from the epoch have wrapped around.
    long sinceASliceEnd = window.span() % window.step() == 0 ? sinceStart : now;
    return Storage.FIRST_STAMP + sinceStart + Math.floorMod(-sinceASliceEnd, window.step());
  }
}
