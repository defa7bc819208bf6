package io.github.watermarks.internal.period;

import static io.github.watermarks.internal.store.Stamps.NEVER;

import io.github.watermarks.internal.time.Clocks;
import io.github.watermarks.internal.time.Instants;
import java.time.Duration;
import java.time.Instant;

/**
 * The wall clock, for event time that ends now. It stands still while the source is held back, and
 * then lags until the elements that have waited upstream catch up with it.
 */
final class EndingNowClock extends PeriodClock {
  private final Periods<?, ?, ?> periods;
  private final Clocks clocks;
  private boolean held;

  // In milliseconds.
  private long wall;
  private long highest;
  private long lag;

  EndingNowClock(Periods<?, ?, ?> periods, Clocks clocks) {
    this.periods = periods;
    this.clocks = clocks;
    this.wall = clocks.wallMillis();
    this.highest = wall;
  }

  @Override
  public boolean follow() {
    long before = wall;
    wall = clocks.wallMillis();
    if (held) {
      lag = Math.max(0, lag + wall - before);
    }
    boolean steppedFarBack = highest - wall > LONGEST_STEP_BACK.toMillis();
    highest = steppedFarBack ? wall : Math.max(highest, wall);
    Instant reading = Instant.ofEpochMilli(wall - lag);
    if (steppedFarBack && reading.isBefore(periods.current().start())) {
      periods.restartAt(reading);
    } else if (!held) {
      periods.advanceTo(reading);
    }
    return steppedFarBack;
  }

  @Override
  public boolean afterElement() {
    if (lag == 0) {
      return false;
    }
    Duration behind = Instants.between(periods.newest(), Instant.ofEpochMilli(wall));
    if (behind.compareTo(periods.grace()) <= 0) {
      lag = 0;
    } else if (behind.compareTo(Duration.ofMillis(lag)) < 0) {
      lag = behind.toMillis() + 1;
    }
    return true;
  }

  @Override
  public boolean hold(boolean holds) {
    if (holds == held) {
      return false;
    }
    follow();
    held = holds;
    return true;
  }

  @Override
  public long until(Instant time) {
    return held ? NEVER : Instants.untilWallClock(clocks.wallMillis() - lag, time);
  }
}
