package io.github.watermarks.core;

/** A statistic over numbers in window order. It knows nothing of stamps or elements. */
interface NumberSequence<R> {

  /** Adds a value at {@code index}, which is the end unless its element came out of order. */
  void insert(int index, double value);

  void removeOldest(int count);

  /** The statistic of a sequence that is not empty. */
  R result();
}
