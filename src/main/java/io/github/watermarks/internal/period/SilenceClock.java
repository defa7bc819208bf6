package io.github.watermarks.internal.period;

import static io.github.watermarks.internal.store.Stamps.NEVER;

import io.github.watermarks.internal.time.Clocks;
import io.github.watermarks.internal.time.Instants;
import java.time.Duration;
import java.time.Instant;

/** Runs on from the newest timestamp, for as long as a source that has been asked gives nothing. */
final class SilenceClock extends PeriodClock {
  /**
   * In a replay each element brings the next closing nearer. A timer that is due this soon is early
   * anyway, and so need not be set again for each.
   */
  private static final long SOON_NANOS = 100_000_000;

  private final Periods<?, ?, ?> periods;
  private final Clocks clocks;
  private boolean started;
  private boolean held;
  private boolean flowing;
  private long lastReading;
  private long silence;

  SilenceClock(Periods<?, ?, ?> periods, Clocks clocks) {
    this.periods = periods;
    this.clocks = clocks;
  }

  @Override
  public boolean follow() {
    flowing = false;
    if (started) {
      periods.advanceTo(reading());
    }
    return false;
  }

  /** An element that has come is no silence, even if the timer is late. */
  @Override
  public boolean beforeElement() {
    return false;
  }

  @Override
  public boolean afterElement() {
    started = true;
    flowing = true;
    lastReading = clocks.now();
    silence = 0;
    return true;
  }

  @Override
  public boolean hold(boolean holds) {
    if (holds == held) {
      return false;
    }
    count();
    held = holds;
    return true;
  }

  @Override
  public long until(Instant time) {
    if (held || !started) {
      return NEVER;
    }
    long nanos = Math.max(0, Instants.nanosBetween(reading(), time));
    return Math.min(nanos, flowing ? SOON_NANOS : NEVER / 2);
  }

  private Instant reading() {
    count();
    return Instants.plus(periods.newest(), Duration.ofNanos(silence));
  }

  private void count() {
    long now = clocks.now();
    silence += held || !started ? 0 : Math.max(0, now - lastReading);
    lastReading = now;
  }
}
