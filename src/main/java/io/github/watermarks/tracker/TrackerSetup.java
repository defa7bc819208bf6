package io.github.watermarks.tracker;

import io.github.watermarks.core.Plan;
import io.github.watermarks.core.Term;
import io.github.watermarks.time.SchedulerClock;

/**
 * What the windows of one tracker share.
 *
 * @param idle the nanoseconds of silence that end a window, or {@code NEVER}
 * @param hasFloor whether it is a max or min of everything, with no clock to note each store by
 * @param byComparator whether testing the floor runs the user's code
 */
record TrackerSetup<T, R>(
    Plan<T, R> plan,
    SchedulerClock clock,
    long idle,
    ReentryGuard guard,
    boolean hasFloor,
    boolean byComparator) {

  TrackerSetup(Plan<T, R> plan, SchedulerClock clock, long idle) {
    this(
        plan,
        clock,
        idle,
        new ReentryGuard(),
        plan.isAllTimeMark() && !clock.ticks(),
        plan.terms().get(0).has(Term.Trait.BY_COMPARATOR));
  }
}
