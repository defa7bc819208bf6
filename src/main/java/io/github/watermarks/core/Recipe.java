package io.github.watermarks.core;

import java.util.function.LongSupplier;

/** Makes the empty state of an operator, once for each subscription, key or reset. */
@FunctionalInterface
public interface Recipe<S> {

  /** Makes a state that reads the time, if it needs it, in nanoseconds from {@code clock}. */
  S open(LongSupplier clock);
}
