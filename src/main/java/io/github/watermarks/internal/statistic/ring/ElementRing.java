package io.github.watermarks.internal.statistic.ring;

import io.github.watermarks.internal.timeline.OperatorState;

/** A ring that keeps its elements, and so can give way to another state. */
public interface ElementRing<T, R> extends OperatorState<T, R> {
  /** Gives the window's elements to a state, oldest first. This one is not used again. */
  void handOverTo(OperatorState<T, ?> state);
}
