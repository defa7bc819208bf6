package io.github.watermarks.core.ranks;

import java.util.Arrays;

/**
 * A node of {@link SortedNumbers}: a sorted run of keys, or of children with their highest keys.
 */
final class RankNode {

  static final int LEAF_CAPACITY = 128;
  static final int BRANCH_CAPACITY = 32;

  private static final int[] NO_COUNTS = {};
  private static final RankNode[] NO_CHILDREN = {};

  long[] keys;

  /** How many numbers are below each child. */
  final int[] counts;

  final RankNode[] children;
  int size;

  private RankNode(long[] keys, int[] counts, RankNode[] children) {
    this.keys = keys;
    this.counts = counts;
    this.children = children;
  }

  static RankNode leaf(long[] keys, int size) {
    RankNode leaf = new RankNode(keys, NO_COUNTS, NO_CHILDREN);
    leaf.size = size;
    return leaf;
  }

  static RankNode branch() {
    return new RankNode(
        new long[BRANCH_CAPACITY], new int[BRANCH_CAPACITY], new RankNode[BRANCH_CAPACITY]);
  }

  boolean isLeaf() {
    return children.length == 0;
  }

  int capacity() {
    return isLeaf() ? LEAF_CAPACITY : BRANCH_CAPACITY;
  }

  long highest() {
    return keys[size - 1];
  }

  /** The index of the first key that is not below this one, or else the last. */
  int search(long key) {
    long[] sorted = keys;
    int base = 0;
    // The number of rounds does not depend on the keys, and each is a conditional move.
    for (int length = size; length > 1; ) {
      int half = length >>> 1;
      base = sorted[base + half - 1] < key ? base + half : base;
      length -= half;
    }
    return base;
  }

  void insertChild(int index, RankNode child) {
    shift(index, 1);
    children[index] = child;
    describe(index);
  }

  /** Brings what this branch knows of a child up to date. */
  void describe(int index) {
    RankNode child = children[index];
    int count = child.isLeaf() ? child.size : 0;
    for (int i = 0; !child.isLeaf() && i < child.size; i++) {
      count += child.counts[i];
    }
    counts[index] = count;
    keys[index] = child.highest();
  }

  /** Moves everything from {@code index} on, which opens or closes a gap before it. */
  void shift(int index, int by) {
    copyTo(index, this, index + by, size - index);
    size += by;
    if (by < 0 && !isLeaf()) {
      Arrays.fill(children, size, size - by, null);
    }
  }

  /** Moves entries between this node and the next, until this one has {@code wanted}. */
  void rebalance(RankNode next, int wanted) {
    if (wanted > size) {
      int count = wanted - size;
      next.copyTo(0, this, size, count);
      size = wanted;
      next.shift(count, -count);
    } else {
      int count = size - wanted;
      next.shift(0, count);
      copyTo(wanted, next, 0, count);
      shift(size, -count);
    }
  }

  private void copyTo(int index, RankNode target, int targetIndex, int count) {
    System.arraycopy(keys, index, target.keys, targetIndex, count);
    if (!isLeaf()) {
      System.arraycopy(counts, index, target.counts, targetIndex, count);
      System.arraycopy(children, index, target.children, targetIndex, count);
    }
  }
}
