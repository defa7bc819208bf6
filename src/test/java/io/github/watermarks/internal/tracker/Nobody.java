package io.github.watermarks.internal.tracker;

import io.github.watermarks.internal.plan.Plan;
import io.github.watermarks.internal.scheduler.SchedulerClock;

/** An owner with no subscribers. */
final class Nobody<T, R> implements WindowOwner<T, R> {
  static <T, R> LockedWindow<T, R> windowOf(Plan<T, R> plan, SchedulerClock clock) {
    return new LockedWindow<>(
        new TrackerSetup<>(plan, clock, true), new Nobody<>(), clock.origin(), 0);
  }

  @Override
  public boolean isWatched() {
    return false;
  }

  @Override
  public void offerMark(T element) {}

  @Override
  public void offer(R result) {}

  @Override
  public void offerFailure(Throwable failure) {}

  @Override
  public void refreshIn(long nanos, long now, boolean mayPostpone) {}

  @Override
  public void deliver(boolean newMark) {}
}
