package io.github.watermarks.tracker.time;

import io.github.watermarks.core.KeyRules;
import org.jspecify.annotations.Nullable;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/**
 * Where the windows of a statistic get their time.
 *
 * @param clocked whether any of them is a time window
 * @param scheduler that of the time windows, or null for the default
 */
public record Timing(boolean clocked, @Nullable Scheduler scheduler) {

  /** The timing of two statistics together, which read one clock. */
  public Timing and(Timing other) {
    if (clocked
        && other.clocked
        && scheduler != other.scheduler
        && resolved() != other.resolved()) {
      throw new IllegalArgumentException(
          "combined time windows must have the same scheduler, but have "
              + resolved()
              + " and "
              + other.resolved());
    }
    return clocked ? this : other;
  }

  /** A clock for one subscription or tracker. */
  public SchedulerClock open() {
    return new SchedulerClock(scheduler, clocked);
  }

  /** A clock that also measures how long keys are idle, if these rules ask for that. */
  public SchedulerClock open(KeyRules rules) {
    return new SchedulerClock(scheduler, clocked || rules.forgets());
  }

  private Scheduler resolved() {
    return scheduler == null ? Schedulers.parallel() : scheduler;
  }
}
