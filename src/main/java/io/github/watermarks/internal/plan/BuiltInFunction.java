package io.github.watermarks.internal.plan;

import java.util.function.ToDoubleFunction;

/** Reads an element's number with no function of the user's. */
public interface BuiltInFunction<T> extends ToDoubleFunction<T> {
  /**
   * Reads a {@code Number}. It is one function for all statistics, so that the JIT can inline it.
   */
  BuiltInFunction<Number> AS_DOUBLE = Number::doubleValue;

  /** Counts each element as one. */
  BuiltInFunction<Object> AS_ONE = element -> 1;
}
