package io.github.watermarks.core.count;

import io.github.watermarks.core.window.OperatorState;

/** A ring that keeps its elements, and so can give way to another state. */
public interface ElementRing<T, R> extends OperatorState<T, R> {
  /** Gives the window's elements to a state, oldest first. This one is not used again. */
  void handOverTo(OperatorState<T, ?> state);
}
