package io.github.watermarks.calls;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Decides whether a call that has reached its limit is left open, to find out if it is slow or
 * hung. That takes three timeouts in the span or in a row, and there is one probe at a time.
 */
final class Probes {

  private static final int TIMEOUTS = 3;

  private final long spanNanos;

  /** When the last ones were, the oldest first. */
  @GuardedBy("this")
  private final Queue<Long> timeouts = new ArrayDeque<>();

  @GuardedBy("this")
  private boolean isOneOpen;

  private final AtomicInteger inARow = new AtomicInteger();

  Probes(Duration span) {
    this.spanNanos = span.toNanos();
  }

  /** It is mostly 0, and then threads only read it. */
  void onAnswer() {
    if (inARow.get() > 0) {
      inARow.set(0);
    }
  }

  synchronized void onTimeout(long now) {
    inARow.updateAndGet(before -> Math.min(before + 1, TIMEOUTS));
    if (timeouts.size() == TIMEOUTS) {
      timeouts.remove();
    }
    timeouts.add(now);
  }

  /** Whoever gets true must call {@link #close}. */
  synchronized boolean tryOpen(long now) {
    boolean isCalledFor =
        inARow.get() == TIMEOUTS
            || (timeouts.size() == TIMEOUTS && now - timeouts.element() < spanNanos);
    if (isOneOpen || !isCalledFor) {
      return false;
    }
    isOneOpen = true;
    return true;
  }

  synchronized void close() {
    isOneOpen = false;
  }
}
