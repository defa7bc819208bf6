package io.github.watermarks.internal.tracker;

import io.github.watermarks.internal.plan.Plan;
import io.github.watermarks.internal.scheduler.SchedulerClock;
import io.github.watermarks.internal.store.Stamps;
import org.jspecify.annotations.Nullable;

/** What the windows of one tracker share. */
final class TrackerSetup<T, R> {
  final Plan<T, R> plan;
  final SchedulerClock clock;
  final ReentryGuard guard = new ReentryGuard();

  /** Whether a store can run a function of the user's. */
  final boolean callsUser;

  /** Whether it is a max or min whose result no step of the wall clock can outdate. */
  final boolean publishesReadings;

  /** Whether it is a max or min in slices. A key has to know of each store, and so has none. */
  final boolean hasFloor;

  /** Whether the windows read the wall clock themselves, and nobody needs the time of a store. */
  private final boolean needsNoTime;

  private final long start;
  private final boolean hasTimestamps;

  TrackerSetup(Plan<T, R> plan, SchedulerClock clock, boolean keyed) {
    this.plan = plan;
    this.clock = clock;

    this.callsUser = plan.callsUser();
    this.publishesReadings = plan.isMark() && plan.wallCheck() == Stamps.NEVER;
    this.hasFloor =
        plan.isMark() && !keyed && plan.terms().get(0).window().ofStatistic().isSliced();
    this.needsNoTime =
        !keyed && plan.terms().stream().allMatch(term -> term.window().kind().calendar() != null);
    this.start = clock.now();
    this.hasTimestamps = plan.hasTimestamps();
  }

  /** For a store that skips the lock. Reading a second clock would nearly double its cost. */
  long timeOfStore() {
    return needsNoTime ? start : clock.now();
  }

  /** For one store, through all its attempts. Null if there is nobody to tell. */
  @Nullable IgnoredNotice<T> newNotice() {
    return hasTimestamps ? new IgnoredNotice<>() : null;
  }
}
