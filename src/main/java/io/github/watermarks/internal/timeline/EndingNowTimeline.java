package io.github.watermarks.internal.timeline;

import static io.github.watermarks.internal.store.Stamps.NEVER;

import io.github.watermarks.internal.statistic.StatisticState;
import io.github.watermarks.internal.time.Clocks;
import io.github.watermarks.internal.time.Instants;
import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.time.Timestamps;
import io.github.watermarks.internal.window.WindowSpec;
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
    if (end == null || stamps == NEVER || window.inMicros()) {
      return NEVER;
    }
    return Instants.untilWallClock(
        clocks.wallMillis(), Instants.plus(end, Duration.ofNanos(stamps)));
  }
}
