package io.github.watermarks.core.window;

/**
 * The elements of one period, none of which leaves. The origin is the period's start, and {@code
 * now} an element's time, both in nanoseconds from the epoch.
 */
final class PeriodTimeline<T, R> extends EndlessTimeline<T, R> {

  private final long start;
  private long elapsed;

  /** The time of the element last prepared, from the start. */
  private long sinceStart;

  PeriodTimeline(WindowSpec<? super T> window, StatisticState<T, R> statistic, Origin origin) {
    super(window, statistic);
    this.start = origin.start();
    statistic.observe(horizon(), horizon());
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
    if (window.step == 0) {
      return FIRST_STAMP + sinceStart;
    }
    // The first form also holds where nanoseconds from the epoch have wrapped around.
    long sinceASliceEnd = window.span % window.step == 0 ? sinceStart : now;
    return FIRST_STAMP + sinceStart + Math.floorMod(-sinceASliceEnd, window.step);
  }
}
