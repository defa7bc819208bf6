package io.github.watermarks.internal.statistic.fold;

/** The mutable fold of some entries, to which more can be added in any order. */
interface EntryPartial<E, P extends EntryPartial<E, P>> {
  void clear();

  /** Of two entries with one stamp, the one that is added later is the newer. */
  void add(long stamp, E entry);

  /** Adds the entries of another, which stays as it is. Either may be empty. */
  void addAll(P newer);
}
