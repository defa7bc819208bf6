package io.github.watermarks.internal.store;

/** The arithmetic of a fold: the mutable figures of some entries, to which more can be added. */
public interface Partial<P extends Partial<P>> {
  void clear();

  /** Adds the entries of another, which stays as it is. Either may be empty. */
  void addAll(P newer);
}
