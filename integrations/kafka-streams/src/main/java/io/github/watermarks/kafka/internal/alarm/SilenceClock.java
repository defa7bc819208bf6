package io.github.watermarks.kafka.internal.alarm;

import java.time.Duration;
import java.util.function.LongSupplier;

/**
 * Measures for how long a running task has had no record.
 *
 * <p>Kafka calls a wall-clock punctuator only for a running task, from the loop that polls, and
 * only once however many intervals it has missed. So a tick that comes late means that the thread
 * was held up, or that the clock was set. Records may be waiting then, and that time is no silence.
 */
final class SilenceClock {

  static final Duration TICK = Duration.ofSeconds(1);

  private static final long LONGEST_TICK_MILLIS = 2 * TICK.toMillis();

  private final LongSupplier systemClock;

  /** By Kafka's clock, of the last record or tick. Kafka gives no reading before the first. */
  private long since = -1;

  private long lastTickBySystem;

  SilenceClock(LongSupplier systemClock) {
    this.systemClock = systemClock;
    this.lastTickBySystem = systemClock.getAsLong();
  }

  void onRecord(long now) {
    since = now;
  }

  /** The silence since the last tick or record. */
  Duration tick(long now) {
    long passed = since < 0 ? 0 : Math.max(0, now - since);
    long before = lastTickBySystem;
    since = now;
    lastTickBySystem = systemClock.getAsLong();
    // Kafka's clock is the system's, except in a test driver, whose jumps stand for time that was
    // watched.
    boolean wasHeldUp =
        passed > LONGEST_TICK_MILLIS && lastTickBySystem - before > passed - TICK.toMillis();
    return wasHeldUp ? TICK : Duration.ofMillis(passed);
  }
}
