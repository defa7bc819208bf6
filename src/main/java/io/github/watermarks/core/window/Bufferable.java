package io.github.watermarks.core.window;

import org.jspecify.annotations.Nullable;

/** A window or statistic that can take some elements on the side, and add them later. */
public interface Bufferable<T> {

  /**
   * Opens a buffer, or returns null if elements have to come one by one just now. Nothing else may
   * happen to the window until all its buffers are drained.
   *
   * @param deadline the latest that the buffer's own deadline may be
   */
  @Nullable WriteBuffer<T> openBuffer(long deadline);

  static <T> @Nullable WriteBuffer<T> open(WindowState<T, ?> window, long deadline) {
    return openAny(window, deadline);
  }

  static <T> @Nullable WriteBuffer<T> open(StatisticState<T, ?> statistic, long deadline) {
    return openAny(statistic, deadline);
  }

  @SuppressWarnings("unchecked") // a state buffers the same type of element that it stores
  private static <T> @Nullable WriteBuffer<T> openAny(Object state, long deadline) {
    return state instanceof Bufferable<?> bufferable
        ? (WriteBuffer<T>) bufferable.openBuffer(deadline)
        : null;
  }
}
