package io.github.watermarks.core;

import org.jspecify.annotations.Nullable;

/** The state of one running operator, which turns each element into at most one result. */
@FunctionalInterface
public interface Step<T, R> {

  /** Takes an element in and returns its result, if any. A call that throws changes nothing. */
  @Nullable R next(T element);
}
