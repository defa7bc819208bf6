package io.github.watermarks.internal.timeline;

import static io.github.watermarks.internal.store.Stamps.NEVER;

import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.StatisticState;
import io.github.watermarks.internal.time.Clocks;
import io.github.watermarks.internal.time.HostClock;
import io.github.watermarks.internal.time.Instants;
import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.time.Timestamps;
import io.github.watermarks.internal.window.WindowSpec;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Supplier;

/** Event time whose end is also moved on by the wall clock. */
final class EndingNowTimeline<T, R> extends EventTimeline<T, R> {

  private final Clocks clocks;

  /** The highest reading of the wall clock, in milliseconds. */
  private long highest = Long.MIN_VALUE;

  EndingNowTimeline(
      WindowSpec<? super T> window,
      Timestamps<? super T> timestamps,
      Supplier<StatisticState<T, R>> statistics,
      Origin origin) {
    super(window, timestamps, statistics);
    this.clocks = origin.clocks();
  }

  @Override
  public boolean prepare(T element, long now) {
    advance(now);
    return super.prepare(element, now);
  }

  @Override
  public void advance(long now) {
    long wall = clocks.wallMillis();
    if (HostClock.isFarBack(highest, wall)) {
      clear();
      highest = wall;
    }
    highest = Math.max(highest, wall);
    moveEndTo(wallClock());
  }

  @Override
  void moveOnForLoad() {
    moveEndTo(Instant.ofEpochMilli(clocks.wallMillis()));
  }

  @Override
  public Instant wallClock() {
    return Instant.ofEpochMilli(highest);
  }

  @Override
  boolean hasExpired(Instant time) {
    return hasLeft(time, wallClock());
  }

  @Override
  Instant endOfFirst(Instant time) {
    return Instants.latest(time, wallClock());
  }

  @Override
  void saveClocks(ContentsWriter out) {
    super.saveClocks(out);
    out.signed(highest);
  }

  @Override
  void loadClocks(ContentsReader in) {
    super.loadClocks(in);
    highest = in.signed(Long.MIN_VALUE, Long.MAX_VALUE);
  }

  @Override
  public long untilChange(long now) {
    return untilMovedBy(toNextChange());
  }

  @Override
  public long untilEmpty(long now) {
    long newest = statistic.newestAfter(horizon());
    return newest == 0 || HostClock.isFarBack(highest, clocks.wallMillis())
        ? 0
        : untilMovedBy(newest);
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
