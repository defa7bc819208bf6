package io.github.watermarks.core.ranks;

import io.github.watermarks.core.numbers.SortableBits;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.LongStream;

/**
 * Numbers in runs under a B+ tree of counts, which answers any rank from one copy. The runs are in
 * order, and a run itself is sorted when it is read.
 *
 * <ul>
 *   <li>Invariant: each node but the root is at least a third full, and a branch knows the highest
 *       key and the count of each child.
 *   <li>Time: O(log n) to add, remove or read a number.
 *   <li>Space: 8 bytes a number, in runs that are mostly more than half full.
 * </ul>
 */
final class SortedNumbers implements Ranking {

  private static final int SMALL_LEAF = 16;

  private RankNode root = RankNode.leaf(new long[1], 0);
  private int size;

  /** Builds the tree from the first {@code count} keys of {@link SortableBits}, which it sorts. */
  static SortedNumbers of(long[] keys, int count) {
    SortedNumbers numbers = new SortedNumbers();
    Arrays.sort(keys, 0, count);
    numbers.size = count;
    if (count < RankNode.LEAF_CAPACITY) {
      numbers.root = RankNode.leaf(Arrays.copyOf(keys, count + 1), count);
      return numbers;
    }
    List<RankNode> level =
        divide(
            count,
            RankNode.LEAF_CAPACITY,
            (from, to) ->
                RankNode.leaf(
                    Arrays.copyOfRange(keys, from, from + RankNode.LEAF_CAPACITY), to - from));
    while (level.size() > 1) {
      List<RankNode> below = level;
      level =
          divide(
              below.size(), RankNode.BRANCH_CAPACITY, (from, to) -> over(below.subList(from, to)));
    }
    numbers.root = level.get(0);
    return numbers;
  }

  int size() {
    return size;
  }

  void add(double number) {
    long key = SortableBits.of(number);
    if (root.size == root.keys.length) {
      growRoot();
    }
    RankNode node = root;
    while (!node.isLeaf()) {
      int index = node.search(key);
      if (node.children[index].size == node.children[index].keys.length) {
        split(node, index);
        index += key > node.keys[index] ? 1 : 0;
      }
      node.counts[index]++;
      if (key > node.keys[index]) {
        node.keys[index] = key;
      }
      node = node.children[index];
    }
    node.addKey(key);
    size++;
  }

  /** Removes one of the numbers. */
  void remove(double number) {
    remove(root, SortableBits.of(number));
    size--;
    if (!root.isLeaf() && root.size == 1) {
      root = root.children[0];
    } else if (size < SMALL_LEAF / 2 && root.keys.length > SMALL_LEAF) {
      root.keys = Arrays.copyOf(root.keys, SMALL_LEAF);
    }
  }

  @Override
  public double at(long rank) {
    return between(rank, 0);
  }

  @Override
  public double between(long rank, double fraction) {
    int rest = (int) rank;
    RankNode node = root;
    while (!node.isLeaf()) {
      int[] counts = node.counts;
      int index = 0;
      while (rest >= counts[index]) {
        rest -= counts[index++];
      }
      node = node.children[index];
    }
    double low = SortableBits.toDouble(node.keyAt(rest));
    if (fraction == 0) {
      return low;
    }
    double high = rest + 1 < node.size ? SortableBits.toDouble(node.keys[rest + 1]) : at(rank + 1);
    return Ranking.interpolate(low, high, fraction);
  }

  private static void remove(RankNode node, long key) {
    if (node.isLeaf()) {
      node.removeKey(key);
      return;
    }
    int index = node.search(key);
    RankNode child = node.children[index];
    remove(child, key);
    node.counts[index]--;
    node.keys[index] = child.highest();
    if (3 * child.size < child.capacity()) {
      mend(node, Math.min(index, node.size - 2));
    }
  }

  /** Joins two neighbours of which one is sparse, or else evens them out. */
  private static void mend(RankNode parent, int index) {
    RankNode first = parent.children[index];
    RankNode second = parent.children[index + 1];
    int both = first.size + second.size;
    if (both < first.capacity()) {
      first.rebalance(second, both);
      parent.shift(index + 2, -1);
    } else {
      first.rebalance(second, both / 2);
      parent.describe(index + 1);
    }
    parent.describe(index);
  }

  private static void split(RankNode parent, int index) {
    RankNode full = parent.children[index];
    RankNode second =
        full.isLeaf() ? RankNode.leaf(new long[RankNode.LEAF_CAPACITY], 0) : RankNode.branch();
    full.rebalance(second, full.size / 2);
    parent.describe(index);
    parent.insertChild(index + 1, second);
  }

  private void growRoot() {
    if (root.size < root.capacity()) {
      root.keys = Arrays.copyOf(root.keys, Math.min(root.capacity(), 2 * root.size + 2));
    } else {
      root = over(List.of(root));
      split(root, 0);
    }
  }

  private static RankNode over(List<RankNode> children) {
    RankNode branch = RankNode.branch();
    children.forEach(child -> branch.insertChild(branch.size, child));
    return branch;
  }

  /** Shares out {@code count} entries evenly among nodes that are about three quarters full. */
  private static List<RankNode> divide(
      int count, int capacity, BiFunction<Integer, Integer, RankNode> node) {
    int parts = 1 + (count - 1) / (capacity * 3 / 4);
    return LongStream.range(0, parts)
        .mapToObj(i -> node.apply((int) (i * count / parts), (int) ((i + 1) * count / parts)))
        .toList();
  }
}
