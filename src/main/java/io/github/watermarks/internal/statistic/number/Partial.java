package io.github.watermarks.internal.statistic.number;

/**
 * The arithmetic of a statistic: the mutable figures of some numbers, to which more can be added.
 */
public interface Partial<P extends Partial<P>> {

  void clear();

  /** Adds a number, which is the newest unless the statistic commutes. */
  void add(long stamp, double number);

  /** Adds the numbers of another, which stays as it is. Either may be empty. */
  void addAll(P newer);

  /** Becomes the figures of a number followed by those of another, which stays as it is. */
  default void setToPrepended(long stamp, double number, P newer) {
    clear();
    add(stamp, number);
    addAll(newer);
  }
}
