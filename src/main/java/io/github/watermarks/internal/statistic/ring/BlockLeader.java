package io.github.watermarks.internal.statistic.ring;

import static io.github.watermarks.internal.window.Boxes.numberOf;

import io.github.watermarks.internal.statistic.extreme.Order;
import org.jspecify.annotations.Nullable;

/**
 * Follows the best of a ring of boxed numbers, by block prefix and suffix maxima. A <em>key</em> is
 * a number, or for a min its negation. Keys rank as in {@link Double#compare}, so NaN is the best
 * either way.
 *
 * <ul>
 *   <li>Invariant: the ring holds the start of a newer block, and then the rest of an older block.
 *       The best of each part is known, and each number of the older block that beats all later
 *       ones has a link to the next such.
 *   <li>Time: amortised O(1), with a scan of O(n) on each lap.
 *   <li>Space: O(n).
 *   <li>Papers: van Herk, 1992; Gil and Werman, 1993.
 * </ul>
 */
class BlockLeader {

  private static final int[] NO_LINKS = {};
  static final double NONE = Double.NEGATIVE_INFINITY;

  /** The slot of the best. A reference would cost a write barrier for each change. */
  int best;

  double bestKey = NONE;

  /** The slot of the best if that is in the older block, and otherwise the ring's length. */
  private int leavesAt;

  private final double sign;
  private int newerBest;
  private double newerKey = NONE;
  private int[] successors = NO_LINKS;

  BlockLeader(Order<?> order) {
    this.sign = order.isInverted() ? -1 : 1;
  }

  final double keyOf(Object box) {
    return sign * numberOf(box);
  }

  /** Takes note of any key that is about to fill a slot. */
  final void follow(@Nullable Object[] ring, int slot, double key) {
    if (key < newerKey && slot != leavesAt) {
      return;
    }
    if (isAtLeast(key, newerKey)) {
      newerBest = slot;
      newerKey = key;
    }
    if (slot == leavesAt) {
      int next = successors[slot];
      setBest(next, next < ring.length ? keyAt(ring, next) : NONE, next);
    }
    if (isAtLeast(newerKey, bestKey)) {
      setBest(newerBest, newerKey, ring.length);
    }
  }

  /** Moves to a longer ring, before the first lap has ended. */
  void grow(int length) {
    leavesAt = length;
  }

  /** Makes the numbers of a full ring the older block. */
  void startLap(@Nullable Object[] ring) {
    link(ring);
    setBest(newerBest, newerKey, newerBest);
    newerKey = NONE;
  }

  final boolean hasLapped() {
    return successors.length > 0;
  }

  void release() {
    successors = NO_LINKS;
  }

  private void setBest(int slot, double key, int leavingAt) {
    best = slot;
    bestKey = key;
    leavesAt = leavingAt;
  }

  private void link(@Nullable Object[] ring) {
    if (successors.length == 0) {
      successors = new int[ring.length];
    }
    int leader = ring.length - 1;
    double leaderKey = keyAt(ring, leader);

    successors[leader] = ring.length;
    // Nothing before the block's best can ever lead.
    for (int slot = leader - 1; slot >= newerBest; slot--) {
      double key = keyAt(ring, slot);
      if (Double.compare(key, leaderKey) > 0) {
        successors[slot] = leader;
        leader = slot;
        leaderKey = key;
      }
    }
  }

  /** A hole ties with the worst of numbers. */
  private double keyAt(@Nullable Object[] ring, int slot) {
    Object box = ring[slot];
    return box == null ? NONE : keyOf(box);
  }

  /** In the order of {@link Double#compare}. */
  private static boolean isAtLeast(double key, double other) {
    return !(key < other) && Double.compare(key, other) >= 0;
  }
}
