package io.github.watermarks.core.order.boxed;

import static io.github.watermarks.core.numbers.Boxes.numberOf;

import io.github.watermarks.core.order.Order;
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
  private static final double NONE = Double.NEGATIVE_INFINITY;

  private final double sign;
  private int[] successors = NO_LINKS;
  private int newerBest;
  private double newerKey = NONE;

  /** The ring's length if the newer block has the best of all. */
  private int olderBest;

  private double olderKey;

  /** The newest key, while each in the ring beats the next: the oldest leads, and links stay. */
  private double endOfDecline = NONE;

  BlockLeader(Order<?> order) {
    this.sign = order.isInverted() ? -1 : 1;
  }

  /** Whether a number for this slot leaves nothing to {@link #follow}, as nearly all do. */
  final boolean ignores(int slot, double number) {
    return slot < olderBest && sign * number < newerKey;
  }

  /** Takes note of a number that is about to fill a slot, and returns the slot of the best. */
  final int follow(@Nullable Object[] ring, int slot, double number) {
    double key = sign * number;
    if (reaches(key, newerKey)) {
      newerBest = slot;
      newerKey = key;
    }
    if (key < endOfDecline) {
      endOfDecline = key;
      olderBest = slot + 1;
      return slot + 1 < ring.length ? slot + 1 : 0;
    }
    endOfDecline = NONE;
    int older = olderBest;
    if (older == slot) {
      older = successors[slot];
      if (older < ring.length) {
        olderKey = keyAt(ring, older);
      }
    }
    if (older < ring.length && !reaches(newerKey, olderKey)) {
      olderBest = older;
      return older;
    }
    olderBest = ring.length;
    return newerBest;
  }

  /** Moves to a longer ring, before the first lap has ended. */
  void grow(int length) {
    olderBest = length;
  }

  /** Makes the numbers of a full ring the older block. */
  void startLap(@Nullable Object[] ring) {
    if (endOfDecline == NONE) {
      link(ring);
    }
    olderBest = newerBest;
    olderKey = newerKey;
    newerKey = NONE;
  }

  final boolean hasLapped() {
    return successors.length > 0;
  }

  void release() {
    successors = NO_LINKS;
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
      if (!reaches(leaderKey, key)) {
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
    return sign * numberOf(ring[slot]);
  }

  private static boolean reaches(double key, double other) {
    return key > other || Double.compare(key, other) >= 0;
  }
}
