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

  @SuppressWarnings("unchecked") // a state only consumes its T, and only produces its R
  static <T, R> OperatorState<T, R> narrow(OperatorState<? super T, ? extends R> state) {
    return (OperatorState<T, R>) state;
  }
}
