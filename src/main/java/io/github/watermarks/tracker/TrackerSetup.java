package io.github.watermarks.tracker;

import io.github.watermarks.core.Plan;
import io.github.watermarks.time.SchedulerClock;

/**
 * What the windows of one tracker share.
 *
 * @param idle the nanoseconds of silence that end a window, or {@code NEVER}
 * @param callsUser whether a store can run the user's code, and so needs the guard
 */
record TrackerSetup<T, R>(
    Plan<T, R> plan, SchedulerClock clock, long idle, ReentryGuard guard, boolean callsUser) {

  TrackerSetup(Plan<T, R> plan, SchedulerClock clock, long idle) {
    this(plan, clock, idle, new ReentryGuard(), plan.callsUser());
  }
}
