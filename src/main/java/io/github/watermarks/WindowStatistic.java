package io.github.watermarks;

import io.github.watermarks.core.Accumulator;
import io.github.watermarks.core.Recipe;

/**
 * A {@link WindowOperator} that also has a current value between elements, and so can run in {@link
 * Watermarks#live} or a {@link Tracker}. Get one from {@link Watermarks}.
 *
 * @param <T> the type of element
 * @param <R> the type of result
 */
public final class WindowStatistic<T, R> extends WindowOperator<T, R> {

  private final Recipe<Accumulator<T, R>> accumulators;

  WindowStatistic(String name, Window<? super T> window, Recipe<Accumulator<T, R>> accumulators) {
    super(name + "(" + window + ")", window, accumulators, false);
    this.accumulators = accumulators;
  }

  Recipe<Accumulator<T, R>> accumulators() {
    return accumulators;
  }
}
