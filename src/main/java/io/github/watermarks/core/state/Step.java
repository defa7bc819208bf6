package io.github.watermarks.core.state;

import org.jspecify.annotations.Nullable;

/** The state of one running operator, which turns each element into at most one result. */
@FunctionalInterface
public interface Step<T, R> {

  /**
   * Takes an element in and returns its result, if any. An element that is refused changes nothing.
   *
   * @param now the clock's reading in nanoseconds, which only time windows look at
   */
  @Nullable R next(T element, long now);

  @SuppressWarnings("unchecked") // a step only consumes its T, and only produces its R
  static <T, R> Step<T, R> narrow(Step<? super T, ? extends R> step) {
    return (Step<T, R>) step;
  }

  /** The window behind this step, or null for a special path, which only count windows have. */
  default @Nullable Accumulator<?, ?> window() {
    return null;
  }
}
