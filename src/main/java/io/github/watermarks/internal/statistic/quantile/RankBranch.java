package io.github.watermarks.internal.statistic.quantile;

import java.util.Arrays;
import java.util.List;

/** Nodes in order, each at least about a third full, with the highest key and the count of each. */
final class RankBranch extends RankNode {

  static final int CAPACITY = 64;

  final RankNode[] children = new RankNode[CAPACITY];
  final int[] counts = new int[CAPACITY];
  private final long[] highests = new long[CAPACITY];

  RankBranch(List<RankNode> nodes) {
    nodes.forEach(child -> insert(size, child));
  }

  @Override
  int capacity() {
    return CAPACITY;
  }

  @Override
  int count() {
    return Arrays.stream(counts, 0, size).sum();
  }

  @Override
  long highest() {
    return highests[size - 1];
  }

  @Override
  void add(long key) {
    int index = indexOf(key);
    if (children[index].size == children[index].capacity()) {
      insert(index + 1, children[index].split());
      describe(index);
      index += key > highests[index] ? 1 : 0;
    }
    counts[index]++;
    if (key > highests[index]) {
      highests[index] = key;
    }
    children[index].add(key);
  }

  @Override
  void remove(long key) {
    int index = indexOf(key);
    RankNode child = children[index];
    child.remove(key);
    counts[index]--;
    if (key == highests[index]) {
      highests[index] = child.highest();
    }
    if (3 * child.size < child.capacity()) {
      mend(Math.min(index, size - 2));
    }
  }

  @Override
  RankBranch split() {
    RankBranch upper = new RankBranch(Arrays.asList(children).subList(size / 2, size));
    shift(size, -upper.size);
    return upper;
  }

  @Override
  void absorb(RankNode next) {
    ((RankBranch) next).copyTo(0, this, size);
    size += next.size;
  }

  private int indexOf(long key) {
    return SortedKeys.search(highests, 0, size, key);
  }

  /** Joins two neighbours of which one is sparse, or else gives that one half of the other. */
  private void mend(int index) {
    RankNode first = children[index];
    RankNode second = children[index + 1];
    if (first.size + second.size < first.capacity()) {
      first.absorb(second);
      shift(index + 2, -1);
    } else {
      children[index + 1] = share(first, second);
      describe(index + 1);
    }
    describe(index);
  }

  /** Returns the node that takes the place of the second. */
  private static RankNode share(RankNode first, RankNode second) {
    if (first.size < second.size) {
      RankNode upper = second.split();
      first.absorb(second);
      return upper;
    }
    RankNode upper = first.split();
    upper.absorb(second);
    return upper;
  }

  private void insert(int index, RankNode child) {
    shift(index, 1);
    children[index] = child;
    describe(index);
  }

  private void describe(int index) {
    counts[index] = children[index].count();
    highests[index] = children[index].highest();
  }

  /** Moves everything from {@code index} on, which opens or closes a gap before it. */
  private void shift(int index, int by) {
    copyTo(index, this, index + by);
    size += by;
    if (by < 0) {
      Arrays.fill(children, size, size - by, null);
    }
  }

  private void copyTo(int index, RankBranch target, int targetIndex) {
    System.arraycopy(children, index, target.children, targetIndex, size - index);
    System.arraycopy(counts, index, target.counts, targetIndex, size - index);
    System.arraycopy(highests, index, target.highests, targetIndex, size - index);
  }
}
