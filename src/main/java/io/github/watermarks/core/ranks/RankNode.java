package io.github.watermarks.core.ranks;

import java.util.Arrays;

/** A node of {@link SortedNumbers}: a run of keys, or of children with their highest keys. */
final class RankNode {

  static final int LEAF_CAPACITY = 128;
  static final int BRANCH_CAPACITY = 32;

  /** So that a leaf is sorted at most once for this many keys. */
  private static final int SORTED_AFTER_A_READING = 128;

  private static final int[] NO_COUNTS = {};
  private static final RankNode[] NO_CHILDREN = {};

  long[] keys;

  /** How many numbers are below each child. */
  final int[] counts;

  final RankNode[] children;
  int size;

  /** Whether this is a leaf whose keys are in no order, but for the highest being last. */
  private boolean shuffled;

  /** How many more keys a leaf takes in order. Most leaves are never read, and need no order. */
  private int sortedFor;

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

  /** Where a key belongs: no earlier key is above it, and this one is not below, or is the last. */
  int search(long key) {
    long[] sorted = keys;
    int last = size - 1;
    // On sorted input it is always one of the ends, and on other input hardly ever.
    if (key <= sorted[0] || key >= sorted[last]) {
      return key <= sorted[0] ? 0 : last;
    }
    // Counting in strides of 16, 4 and 1 has no branch to guess and no long chain of loads.
    int base = 0;
    for (int i = 15; i < last; i += 16) {
      base += 16 & isBelow(sorted[i], key);
    }
    return skipBelow(key, skipBelow(key, base, 4), 1);
  }

  /** Moves on by up to three strides. Past the end, the last key stands in. */
  private int skipBelow(long key, int base, int stride) {
    int last = size - 1;
    return base
        + (stride & isBelow(keys[Math.min(base + stride - 1, last)], key))
        + (stride & isBelow(keys[Math.min(base + 2 * stride - 1, last)], key))
        + (stride & isBelow(keys[Math.min(base + 3 * stride - 1, last)], key));
  }

  /** Adds a key to a leaf that has room. */
  void addKey(long key) {
    int index = size;
    if (index > 0 && key < keys[index - 1]) {
      if (shuffled || (sortedFor == 0 && key > keys[0])) {
        shuffled = true;
        keys[index] = keys[index - 1];
        index--;
      } else {
        sortedFor = Math.max(0, sortedFor - 1);
        index = search(key);
        System.arraycopy(keys, index, keys, index + 1, size - index);
      }
    }
    keys[index] = key;
    size++;
  }

  /** Removes one of a leaf's keys. */
  void removeKey(long key) {
    if (!shuffled) {
      int index = search(key);
      System.arraycopy(keys, index + 1, keys, index, --size - index);
      return;
    }
    long[] run = keys;
    int index = 0;
    while (run[index] != key) {
      index++;
    }
    int last = --size;
    if (index < last) {
      run[index] = run[last - 1];
      run[last - 1] = run[last];
    } else {
      moveHighestLast();
    }
  }

  /** The key at a rank within a leaf. */
  long keyAt(int rank) {
    sort();
    sortedFor = SORTED_AFTER_A_READING;
    return keys[rank];
  }

  private void sort() {
    if (shuffled) {
      Arrays.sort(keys, 0, size);
      shuffled = false;
    }
  }

  private void moveHighestLast() {
    for (int i = 0; i < size - 1; i++) {
      if (keys[i] > keys[size - 1]) {
        long higher = keys[i];
        keys[i] = keys[size - 1];
        keys[size - 1] = higher;
      }
    }
  }

  /**
   * All ones if {@code a < b}, and otherwise 0. As a comparison, the JIT would make it a branch.
   */
  private static int isBelow(long a, long b) {
    return (int) (((a & ~b) | (~(a ^ b) & (a - b))) >> 63);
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
    sort();
    next.sort();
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
