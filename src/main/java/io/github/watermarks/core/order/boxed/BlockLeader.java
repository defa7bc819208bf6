package io.github.watermarks.core.order.boxed;

import static io.github.watermarks.core.numbers.Boxes.numberOf;

import io.github.watermarks.core.order.Order;
import org.jspecify.annotations.Nullable;

/**
 * Follows the best of a ring of boxed numbers, by block prefix and suffix maxima. A <em>key</em> is
 * a number, or for a min its negation. Keys rank as in {@link Double#compare}, so NaN is the best
 * either way.
 *
 * <p>{@link #follow} takes any key, but is too large for a hot loop. The short cuts take nearly all
 * keys, in any slot but a lap's first, and do no harm if {@code follow} then takes the same again.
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
  private static final double NONE = Double.NEGATIVE_INFINITY;

  /** The slot of the best. A reference would cost a write barrier for each change. */
  int best;

  /** The key of the best or, during a decline, of a higher one that has left. */
  private double bestKey = NONE;

  /** The slot of the best if that is in the older block, and otherwise the ring's length. */
  private int leavesAt;

  private final double sign;
  private int newerBest;
  private double newerKey = NONE;
  private int[] successors = NO_LINKS;

  /** The newest key, while each in the ring beats the next: the oldest leads, and links stay. */
  private double endOfDecline = NONE;

  BlockLeader(Order<?> order) {
    this.sign = order.isInverted() ? -1 : 1;
  }

  final double keyOf(Object box) {
    return sign * numberOf(box);
  }

  /** Takes note of any key that is about to fill a slot. */
  final void follow(@Nullable Object[] ring, int slot, double key) {
    if (Double.compare(key, newerKey) >= 0) {
      newerBest = slot;
      newerKey = key;
    }
    if (slot == leavesAt) {
      endOfDecline = key < endOfDecline ? key : NONE;
      int next = successors[slot];
      crown(next, next < ring.length ? keyAt(ring, next) : NONE, next);
    }
    if (Double.compare(newerKey, bestKey) >= 0) {
      crown(newerBest, newerKey, ring.length);
    }
  }

  /** The short cut for random and flat input: the best is the same number after this key. */
  final boolean tryKeep(@Nullable Object[] ring, int slot, double key) {
    if (slot >= leavesAt) {
      return false;
    }
    if (key < newerKey) {
      return true;
    }
    if (key < bestKey && key >= newerKey && !areOppositeZeros(key, newerKey)) {
      newerBest = slot;
      newerKey = key;
      return true;
    }
    if (key == bestKey && !areOppositeZeros(key, bestKey)) {
      lead(ring, slot, key);
      return true;
    }
    return false;
  }

  /** The short cut for rising input: this key beats the best. */
  final boolean tryLead(@Nullable Object[] ring, int slot, double key) {
    if (key > bestKey && slot < ring.length) {
      lead(ring, slot, key);
      return true;
    }
    return false;
  }

  /** The short cut for falling input: the next slot has the best. */
  final boolean tryDecline(@Nullable Object[] ring, int slot, double key) {
    if (key < endOfDecline && slot + 1 < ring.length) {
      endOfDecline = key;
      best = slot + 1;
      leavesAt = slot + 1;
      return true;
    }
    return false;
  }

  /**
   * The short cut for a random walk: the best leaves, and its successor beats all that is newer.
   */
  final boolean trySuccessor(@Nullable Object[] ring, int slot, double key) {
    if (slot == leavesAt && slot < ring.length && key < newerKey) {
      int next = successors[slot];
      if (next < ring.length && newerKey < keyAt(ring, next)) {
        endOfDecline = NONE;
        crown(next, keyAt(ring, next), next);
        return true;
      }
    }
    return false;
  }

  /** Moves to a longer ring, before the first lap has ended. */
  void grow(int length) {
    leavesAt = length;
  }

  /** Makes the numbers of a full ring the older block. */
  void startLap(@Nullable Object[] ring) {
    if (endOfDecline == NONE) {
      link(ring);
    }
    crown(newerBest, newerKey, newerBest);
    newerKey = NONE;
  }

  final boolean hasLapped() {
    return successors.length > 0;
  }

  void release() {
    successors = NO_LINKS;
  }

  private void lead(@Nullable Object[] ring, int slot, double key) {
    newerBest = slot;
    newerKey = key;
    endOfDecline = NONE;
    crown(slot, key, ring.length);
  }

  private void crown(int slot, double key, int leavingAt) {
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
    double newestKey = leaderKey;
    int linked = 1;
    successors[leader] = ring.length;
    // Nothing before the block's best can ever lead.
    for (int slot = leader - 1; slot >= newerBest; slot--) {
      double key = keyAt(ring, slot);
      if (Double.compare(key, leaderKey) > 0) {
        successors[slot] = leader;
        leader = slot;
        leaderKey = key;
        linked++;
      }
    }
    endOfDecline = linked == ring.length ? newestKey : NONE;
  }

  @SuppressWarnings("NullAway") // the older block has no empty slot
  private double keyAt(@Nullable Object[] ring, int slot) {
    return keyOf(ring[slot]);
  }

  /** Whether these are 0.0 and -0.0, which the operators take for equal. */
  private static boolean areOppositeZeros(double key, double other) {
    return key == 0 && other == 0 && Double.compare(key, other) != 0;
  }
}
