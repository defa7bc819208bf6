package io.github.watermarks.internal.statistic.quantile;

/** A node of {@link SortedNumbers}, which holds keys itself or in the nodes below it. */
abstract sealed class RankNode permits RankBranch, RankLeaf {

  /** How many keys a leaf has, or how many children a branch has. */
  int size;

  /** The size at which it has to be split before it takes a key. */
  abstract int capacity();

  /** How many keys are in it and below it. */
  abstract int count();

  abstract long highest();

  abstract void add(long key);

  /** Removes one of its keys. */
  abstract void remove(long key);

  /** Gives its upper half to a new node. */
  abstract RankNode split();

  /** Takes all of the next node of its level, for which it has room. */
  abstract void absorb(RankNode next);
}
