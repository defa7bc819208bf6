package io.github.watermarks.internal.flux;

import io.github.watermarks.internal.scheduler.SchedulerClock;
import io.github.watermarks.internal.time.HostClock;
import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.timed.Notices;

/** What a new state is given. */
public record Setting(SchedulerClock clock, Origin origin, Notices notices) {
  /** For a flow that began {@code age} nanoseconds ago. */
  static Setting of(SchedulerClock clock, long age) {
    return new Setting(clock, new Origin(clock.now() - age, new HostClock(clock)), new Notices());
  }
}
