package io.github.watermarks.core.window;

import static io.github.watermarks.core.store.Stamps.NEVER;

import java.time.Duration;
import java.time.Instant;

/** Event time whose end is also moved on by the wall clock. */
final class EndingNowTimeline<T, R> extends EventTimeline<T, R> {

  private final Clocks clocks;

  EndingNowTimeline(
      WindowSpec<? super T> window,
      Timestamps<? super T> timestamps,
      StatisticState<T, R> statistic,
      Origin origin) {
    super(window, timestamps, statistic);
    this.clocks = origin.clocks();
  }

  @Override
  public boolean prepare(T element, long now) {
    advance(now);
    return super.prepare(element, now);
  }

  @Override
  public void advance(long now) {
    Instant wall = Instant.ofEpochMilli(clocks.wallMillis());
    moveEndTo(wall.getEpochSecond(), wall.getNano());
    expire(horizon());
  }

  @Override
  public long untilChange(long now) {
    return untilMovedBy(toNextChange());
  }

  @Override
  public long untilEmpty(long now) {
    long newest = statistic.newestAfter(horizon());
    return newest == 0 ? 0 : untilMovedBy(newest);
  }

  /** The end may be ahead of the clock, which then first has to catch up. */
  private long untilMovedBy(long stamps) {
    Instant end = newest();
    if (end == null || stamps == NEVER || window.inMicros) {
      return NEVER;
    }
    return Instants.untilWallClock(
        clocks.wallMillis(), Instants.plus(end, Duration.ofNanos(stamps)));
  }
}
