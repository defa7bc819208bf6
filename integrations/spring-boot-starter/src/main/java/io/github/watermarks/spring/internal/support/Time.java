package io.github.watermarks.spring.internal.support;

import java.time.Instant;
import java.util.concurrent.TimeUnit;
import reactor.core.scheduler.Scheduler;

/**
 * The clocks of the starter. It is no bean of type Scheduler, which could clash with the user's.
 */
public record Time(Scheduler scheduler) {
  /** The monotonic clock. */
  public long nanos() {
    return scheduler.now(TimeUnit.NANOSECONDS);
  }

  public Instant wall() {
    return Instant.ofEpochMilli(scheduler.now(TimeUnit.MILLISECONDS));
  }
}
