package io.github.watermarks.internal.running;

import static io.github.watermarks.internal.store.Stamps.NEVER;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.github.watermarks.internal.plan.Plan;
import io.github.watermarks.internal.time.HostClock;
import io.github.watermarks.internal.timed.TimedState;
import java.time.Instant;

/** The monotonic clock is the time of all keys. */
final class HostTime extends KeyTime {
  /** A shorter step of the wall clock is not worth a look at every key. */
  private static final long NOTICEABLE_NANOS = 1_000_000_000;

  private final HostClock clocks;
  private final boolean followsWallClock;
  private long skew;

  HostTime(Plan<?, ?> plan, HostClock clocks) {
    this.clocks = clocks;
    this.followsWallClock = plan.wallCheck() != NEVER;
    this.skew = followsWallClock ? clocks.skew() : 0;
  }

  /**
   * Whether the wall clock has been set since the last call, so that windows change at other times.
   */
  boolean hasStepped() {
    if (!followsWallClock || Math.abs(clocks.skew() - skew) < NOTICEABLE_NANOS) {
      return false;
    }
    skew = clocks.skew();
    return true;
  }

  @Override
  public long start() {
    return clocks.now();
  }

  @Override
  public Instant dateOf(RunningKey<?, ?, ?> key, long time) {
    return Instant.ofEpochMilli(clocks.wallMillis() - NANOSECONDS.toMillis(clocks.now() - time));
  }

  @Override
  long placeOf(RunningKey<?, ?, ?> key, long time) {
    return time;
  }

  @Override
  long timeAt(RunningKey<?, ?, ?> key, long place) {
    return place;
  }

  @Override
  long reach() {
    return clocks.now();
  }

  @Override
  long deadlineOf(long place) {
    return TimedState.deadlineAt(place);
  }

  /** What a late timer has missed is judged together. */
  @Override
  long momentOfStep(long due, long limit) {
    return limit;
  }

  @Override
  void moveWindow(RunningKey<?, ?, ?> key, long time) {
    key.window.advance(time);
  }

  @Override
  long untilChange(RunningKey<?, ?, ?> key) {
    return key.window.untilChange(key.time);
  }
}
