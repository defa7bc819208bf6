package io.github.watermarks.internal.tracker;

import static io.github.watermarks.internal.store.Stamps.NEVER;

import io.github.watermarks.internal.timeline.WindowState;
import org.jspecify.annotations.Nullable;

/**
 * What follows from the changes of a {@link LockedWindow}. All but {@link #deliver} is called under
 * the window's lock, which fixes the order, and so must call no subscriber.
 */
interface WindowOwner<T, R> {
  /** The nanoseconds for which it still wants the window. At most 0 closes that for good. */
  default long lifeLeft(@Nullable WindowState<?, ?> window, long lastStore, long now) {
    return NEVER;
  }

  /** Hears of a store. It can refuse it, and then has to close the window. */
  default boolean accept(WindowState<?, ?> window, long now) {
    return true;
  }

  /** Hears that the contents were replaced. */
  default void replaced() {}

  /** Whether a subscriber has to hear of each change, so that no store may skip the lock. */
  boolean isWatched();

  void offerMark(T element);

  void offer(@Nullable R result);

  /** Takes what computing a result threw. */
  void offerFailure(Throwable failure);

  /**
   * Has to see to a {@link LockedWindow#refresh} within this time, unless it is {@code NEVER}.
   *
   * @param mayPostpone false if some watchers have not heard of the present result
   */
  void refreshIn(long nanos, long now, boolean mayPostpone);

  /** Hands on what was offered, and updates the timer. No lock is held. */
  void deliver(boolean newMark);
}
