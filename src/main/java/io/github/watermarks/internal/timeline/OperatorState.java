package io.github.watermarks.internal.timeline;

import org.jspecify.annotations.Nullable;

/** The state of one running operator, which turns each element into at most one result. */
@FunctionalInterface
public interface OperatorState<T, R> {

  /**
   * Takes an element in and returns its result, if any. An element that is refused changes nothing.
   *
   * @param now the clock's reading in nanoseconds, which only time windows look at
   */
  @Nullable R next(T element, long now);

  /** Null if it runs on a special path, which only count windows have. */
  default @Nullable WindowState<?, ?> window() {
    return null;
  }

  /**
   * Whether a first element that failed may have been stored all the same, since only its result
   * failed.
   */
  default boolean mayHoldElements() {
    return window() != null;
  }

  /** The state that it wraps, or else itself. */
  default OperatorState<?, ?> unwrapped() {
    return this;
  }

  @SuppressWarnings("unchecked") // a state only consumes its T, and only produces its R
  static <T, R> OperatorState<T, R> narrow(OperatorState<? super T, ? extends R> state) {
    return (OperatorState<T, R>) state;
  }
}
