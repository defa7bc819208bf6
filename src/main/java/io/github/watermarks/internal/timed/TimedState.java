package io.github.watermarks.internal.timed;

import static io.github.watermarks.internal.store.Stamps.NEVER;

import io.github.watermarks.internal.store.Stamps;
import org.jspecify.annotations.Nullable;

/**
 * The state of an operator that time drives. An element or a reading of the clock goes in, and
 * results and the next deadline come out. It is used by one thread at a time.
 */
public interface TimedState<T, R> {
  /** The deadline of a state that waits for nothing. */
  long NO_DEADLINE = Long.MIN_VALUE;

  /** How many keys one {@link #advance} attends to, so that results and elements get their turn. */
  int BATCH = 256;

  /** Takes an element, and returns whether that has left work for {@link #advance}. */
  boolean accept(T element);

  /**
   * Moves on to the present, and returns whether there is more to do. If it throws, it has put the
   * cause behind it, and is called again.
   */
  boolean advance();

  /**
   * When to advance at the latest, on the monotonic clock. It may be early, and has to be cheap.
   */
  long deadline();

  /**
   * Hears whether the source is held back. What then waits upstream is not late, and no silence.
   */
  default void hold(boolean held) {}

  /** Hears that no element will follow. */
  default void complete() {}

  /** Whether anything waits to be polled. It runs none of the user's code. */
  boolean hasWaiting();

  /**
   * Whether {@link #poll} would give a result, which the end of the flow then waits for. It may
   * throw for one result, which is then left out.
   */
  default boolean hasResult() {
    return hasWaiting();
  }

  /** Takes out the next result, if there is one. It may throw as {@link #hasResult} does. */
  @Nullable R poll();

  /** The deadline that is some nanoseconds away, or none if those are {@code NEVER}. */
  static long deadlineIn(long nanos, long now) {
    return nanos == NEVER ? NO_DEADLINE : deadlineAt(Stamps.deadline(now, nanos));
  }

  /** A clock may pass through the value that stands for no deadline. */
  static long deadlineAt(long time) {
    return time == NO_DEADLINE ? time - 1 : time;
  }
}
