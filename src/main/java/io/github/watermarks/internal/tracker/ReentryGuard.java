package io.github.watermarks.internal.tracker;

import java.util.concurrent.atomic.AtomicLong;

/**
 * Refuses a call of a tracker from one of its own functions, which run in the middle of a change.
 * It goes by thread, and so refuses before any lock is taken that could deadlock.
 */
final class ReentryGuard {

  /** Trackers whose functions call each other deeper than this go unchecked. */
  private static final int DEEPEST = 15;

  /** The depth, and then the ids entered. A bare array keeps no class loader alive. */
  private static final ThreadLocal<long[]> ENTERED =
      ThreadLocal.withInitial(() -> new long[1 + DEEPEST]);

  private static final AtomicLong IDS = new AtomicLong();

  private final long id = IDS.incrementAndGet();

  /** Returns what {@link #exit} needs. */
  long[] enter() {
    long[] entered = ENTERED.get();
    int depth = (int) entered[0];
    for (int i = Math.min(depth, DEEPEST); i > 0; i--) {
      if (entered[i] == id) {
        throw new IllegalStateException(
            "a tracker was called by its own comparator, function or reducer; call it from a"
                + " subscriber, or after the store has returned");
      }
    }
    if (depth < DEEPEST) {
      entered[depth + 1] = id;
    }
    entered[0] = depth + 1L;
    return entered;
  }

  static void exit(long[] entered) {
    entered[0]--;
  }

  /** Throws if this thread is in one of the tracker's functions. */
  void check() {
    exit(enter());
  }
}
