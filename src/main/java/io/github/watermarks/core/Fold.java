package io.github.watermarks.core;

/**
 * The arithmetic of a statistic that can be put together from two parts, in any order. A fold only
 * ever adds, so a value that has left the window leaves no trace.
 */
interface Fold<R> {

  /** How many doubles {@link #save} writes. */
  int width();

  /** Another fold of the same kind, yet to be {@linkplain #clear cleared}. */
  Fold<R> another();

  /**
   * Starts an empty part. Parts that are combined share the {@code pivot}, one of their values,
   * which a fold can measure from to avoid cancellation.
   */
  void clear(double pivot);

  void add(double value);

  void save(double[] parts, int offset);

  /** The statistic of this part together with a saved one, which is not empty. */
  R combine(double[] parts, int offset);
}
