package io.github.watermarks.tracker;

import io.github.watermarks.core.Plan;
import io.github.watermarks.core.store.Stamps;
import io.github.watermarks.time.SchedulerClock;
import org.jspecify.annotations.Nullable;

/**
 * What the windows of one tracker share.
 *
 * @param callsUser whether a store can run a function of the user's
 * @param hasListeners whether any of them has an {@code onIgnored}
 * @param publishesReadings whether it is a max or min whose result no step of the wall clock can
 *     outdate
 * @param ofFlow whether it is a live flow's, where a result that fails is its element's failure
 */
record TrackerSetup<T, R>(
    Plan<T, R> plan,
    SchedulerClock clock,
    ReentryGuard guard,
    boolean callsUser,
    boolean hasListeners,
    boolean publishesReadings,
    boolean ofFlow) {
  TrackerSetup(Plan<T, R> plan, SchedulerClock clock, boolean ofFlow) {
    this(
        plan,
        clock,
        new ReentryGuard(),
        plan.callsUser(),
        plan.hasListeners(),
        plan.isMark() && plan.wallCheck() == Stamps.NEVER,
        ofFlow);
  }

  /** For one store, through all its attempts. Null if there is nobody to tell. */
  @Nullable IgnoredNotice<T> newNotice() {
    return hasListeners ? new IgnoredNotice<>() : null;
  }
}
