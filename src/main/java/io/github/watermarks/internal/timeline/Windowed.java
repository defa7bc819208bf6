package io.github.watermarks.internal.timeline;

import org.jspecify.annotations.Nullable;

/** An operator's state that shows its window, which tells when a key can be forgotten. */
public interface Windowed {

  /** Null if the operator runs on a special path, which only count windows have. */
  @Nullable WindowState<?, ?> window();

  /**
   * Whether a first element that failed may have been stored all the same, since only its result
   * failed.
   */
  default boolean mayHoldElements() {
    return window() != null;
  }

  static boolean mayHoldElements(OperatorState<?, ?> state) {
    return state instanceof Windowed windowed && windowed.mayHoldElements();
  }

  static @Nullable WindowState<?, ?> windowOf(OperatorState<?, ?> state) {
    return state instanceof Windowed windowed ? windowed.window() : null;
  }
}
