package io.github.watermarks.internal.statistic.ring;

import io.github.watermarks.internal.timeline.OperatorState;

/** A ring of numbers that can also leave a place empty, for {@link SiftedNumbers}. */
public interface NumberRing<T, R> extends OperatorState<T, R> {
  void add(T element);

  void addHole();

  /** {@code held} is how many places are no holes, and at least one. */
  R result(int held);
}
