package io.github.watermarks.internal.scheduler;

import org.jspecify.annotations.Nullable;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/**
 * Where the windows of a statistic get their time.
 *
 * @param clocked whether any of them follows a clock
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

  /** The timing of something that needs a clock: another one or, for null, this one. */
  public Timing tickingOn(@Nullable Scheduler other) {
    return new Timing(true, other == null ? scheduler : other);
  }

  /** A clock for one subscription or tracker. */
  public SchedulerClock open() {
    return new SchedulerClock(scheduler, clocked);
  }

  private Scheduler resolved() {
    return scheduler == null ? Schedulers.parallel() : scheduler;
  }
}
