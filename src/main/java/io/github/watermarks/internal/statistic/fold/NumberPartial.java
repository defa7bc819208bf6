package io.github.watermarks.internal.statistic.fold;

import io.github.watermarks.internal.store.Partial;

/** A partial of numbers. */
public interface NumberPartial<P extends NumberPartial<P>> extends Partial<P> {

  /** Adds a number, which is the newest unless the statistic commutes. */
  void add(long stamp, double number);

  /** Becomes the figures of a number followed by those of another, which stays as it is. */
  default void setToPrepended(long stamp, double number, P newer) {
    clear();
    add(stamp, number);
    addAll(newer);
  }
}
