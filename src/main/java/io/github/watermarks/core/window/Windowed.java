package io.github.watermarks.core.window;

import org.jspecify.annotations.Nullable;

/** An operator's state that shows its window, which tells when a key can be forgotten. */
public interface Windowed {

  /** Null if the operator runs on a special path, which only count windows have. */
  @Nullable WindowState<?, ?> window();

  static @Nullable WindowState<?, ?> windowOf(OperatorState<?, ?> state) {
    return state instanceof Windowed windowed ? windowed.window() : null;
  }
}
