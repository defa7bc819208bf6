package io.github.watermarks.internal.time;

import java.time.Instant;

/** What an {@link EventClock} has to know of the window that it moves. */
public interface Reach {
  Timestamps<?> timestamps();

  /** The window's span, or the usual length of a period, in nanoseconds that saturate. */
  long spanNanos();

  /** Whether an element at {@code time} is outside once the newest timestamp is {@code later}. */
  boolean hasLeft(Instant time, Instant later);

  /** The wall clock that tells what is ahead: that of {@code endingNow}, or else the system's. */
  Instant wallClock();
}
