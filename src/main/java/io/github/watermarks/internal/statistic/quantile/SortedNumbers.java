package io.github.watermarks.internal.statistic.quantile;

import io.github.watermarks.internal.store.SortableBits;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.LongStream;

/**
 * Numbers in runs under a B+ tree of counts, which answers any rank from one copy. The runs are in
 * order, and a run itself is sorted when it is read.
 *
 * <ul>
 *   <li>Invariant: each node but the root is about a third full or more, and a branch knows the
 *       highest key and the count of each child.
 *   <li>Time: O(log n) to add, remove or read a number.
 *   <li>Space: 8 bytes a number, in runs that are mostly more than half full.
 * </ul>
 */
public final class SortedNumbers implements Ranking {

  private RankNode root;
  private int size;

  /** Takes the first {@code count} keys of {@link SortableBits}, which it sorts. */
  SortedNumbers(long[] keys, int count) {
    Arrays.sort(keys, 0, count);
    int length = Math.min(count + 1, RankLeaf.CAPACITY);
    List<RankNode> level =
        divide(count, RankLeaf.CAPACITY, (from, to) -> new RankLeaf(keys, from, to, length));
    while (level.size() > 1) {
      List<RankNode> below = level;
      level =
          divide(
              below.size(),
              RankBranch.CAPACITY,
              (from, to) -> new RankBranch(below.subList(from, to)));
    }
    root = level.get(0);
    size = count;
  }

  public int size() {
    return size;
  }

  public void add(double number) {
    if (root.size == root.capacity()) {
      root = new RankBranch(List.of(root, root.split()));
    }
    root.add(SortableBits.of(number));
    size++;
  }

  /** Removes one of the numbers. */
  public void remove(double number) {
    root.remove(SortableBits.of(number));
    size--;
    if (root.size == 1 && root instanceof RankBranch branch) {
      root = branch.children[0];
    }
  }

  @Override
  public double at(long rank) {
    return between(rank, 0);
  }

  @Override
  public double between(long rank, double fraction) {
    int rest = (int) rank;
    int count = size;
    RankNode node = root;
    while (node instanceof RankBranch branch) {
      int[] counts = branch.counts;
      int index;
      // From the nearer end, since high quantiles are the usual ones.
      if (rest <= count / 2) {
        for (index = 0; rest >= counts[index]; index++) {
          rest -= counts[index];
        }
      } else {
        index = branch.size;
        for (rest -= count; rest < 0; rest += counts[index]) {
          index--;
        }
      }
      count = counts[index];
      node = branch.children[index];
    }
    RankLeaf leaf = (RankLeaf) node;
    double low = SortableBits.toDouble(leaf.keyAt(rest));
    if (fraction == 0) {
      return low;
    }
    double high = rest + 1 < leaf.size ? SortableBits.toDouble(leaf.keyAt(rest + 1)) : at(rank + 1);
    return Ranking.interpolate(low, high, fraction);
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
