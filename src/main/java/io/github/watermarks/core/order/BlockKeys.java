package io.github.watermarks.core.order;

import java.util.Arrays;

/**
 * The highest of the last n keys, by block prefix and suffix maxima.
 *
 * <ul>
 *   <li>Invariant: the ring holds the start of a newer block before the cursor, and the rest of an
 *       older block from it on. The best of each part is known, and each key of the older block
 *       that beats all later ones has a link to the next such.
 *   <li>Time: amortised O(1), with an O(n) scan every n keys.
 *   <li>Space: O(n).
 *   <li>Papers: van Herk, 1992; Gil and Werman, 1993.
 * </ul>
 */
class BlockKeys {

  private static final int NONE = -1;
  private static final int[] NO_LINKS = {};
  private static final long[] NO_KEYS = {};

  /** The slot of the next key. */
  int cursor;

  private long[] keys = NO_KEYS;
  private int[] successors = NO_LINKS;
  private int newerBest;
  private long newerKey = Long.MIN_VALUE;
  private int olderBest = NONE;
  private long olderKey = Long.MIN_VALUE;

  final int capacity() {
    return keys.length;
  }

  final boolean hasWrapped() {
    return olderBest != NONE;
  }

  final long bestKey() {
    return Math.max(newerKey, olderKey);
  }

  /** Adds a key below the capacity, and returns the slot of the best: among equals, the newest. */
  final int add(long key) {
    int slot = cursor++;
    keys[slot] = key;
    if (slot == olderBest) {
      olderBest = successors[slot];
      olderKey = keys[olderBest];
    }
    if (key >= newerKey) {
      newerBest = slot;
      newerKey = key;
    }
    return newerKey >= olderKey ? newerBest : olderBest;
  }

  /** Makes ready for the next key of a window of this size. */
  final void ensureRoom(int size) {
    if (cursor == size) {
      startBlock(size);
    } else if (cursor == keys.length) {
      keys = Arrays.copyOf(keys, Math.min(size, Math.max(2, 2 * cursor)));
    }
  }

  final void release() {
    keys = NO_KEYS;
    successors = NO_LINKS;
  }

  private void startBlock(int size) {
    if (successors.length == 0) {
      successors = new int[size];
    }
    // The last slot succeeds itself. By then it holds the newest key, which wins a tie.
    int leader = size - 1;
    long leaderKey = keys[leader];
    successors[leader] = leader;
    for (int slot = leader - 1; slot >= 0; slot--) {
      if (keys[slot] > leaderKey) {
        successors[slot] = leader;
        leader = slot;
        leaderKey = keys[slot];
      }
    }
    olderBest = leader;
    olderKey = leaderKey;
    newerKey = Long.MIN_VALUE;
    cursor = 0;
  }
}
