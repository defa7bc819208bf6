package io.github.watermarks.core.ranks.rings;

import io.github.watermarks.core.ranks.SortedKeys;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The keys of a {@link KeyRing} within a range, as a chain of slots from the newest back. The count
 * says where the chain ends, so the oldest leaves it without a write to the ring.
 */
final class Band {

  private static final int SAMPLES = 15;

  // Both belong to the range.
  final long lowest;
  final long highest;

  int count;

  private final KeyRing ring;
  private int newest;

  /** A copy of the keys, made at a reading and then kept in order. */
  private long @Nullable [] sorted;

  private boolean wasRead;

  Band(KeyRing ring, long lowest, long highest) {
    this.ring = ring;
    this.lowest = lowest;
    this.highest = highest;
  }

  /** Whether all its keys must be equal. It then needs no order, and cannot be cut. */
  boolean isNarrow() {
    return lowest == highest;
  }

  /** In one comparison, since either of two would be a guess on random keys. */
  boolean covers(long key) {
    return key - lowest + Long.MIN_VALUE <= highest - lowest + Long.MIN_VALUE;
  }

  void add(int slot) {
    if (sorted != null) {
      addInOrder(sorted, ring.keys[slot]);
    }
    link(slot);
  }

  void removeOldest(long key) {
    if (sorted != null) {
      removeInOrder(sorted, key);
    }
    count--;
  }

  long keyAt(int rank) {
    if (isNarrow()) {
      return lowest;
    }
    if (sorted == null) {
      sorted = sortedCopy();
    }
    wasRead = true;
    return sorted[rank];
  }

  /** Lets the sorted copy go, if it has not been read since the last call. */
  void dropUnreadOrder() {
    if (!wasRead) {
      sorted = null;
    }
    wasRead = false;
  }

  /** Two bands for the same range, which meet near the median. For more keys than samples. */
  Band[] cut() {
    int[] slots = slots();
    long[] samples = new long[SAMPLES];
    Arrays.setAll(samples, i -> ring.keys[slots[i * (count - 1) / (SAMPLES - 1)]]);
    Arrays.sort(samples);
    long border = Math.min(samples[SAMPLES / 2], highest - 1);
    Band[] halves = {new Band(ring, lowest, border), new Band(ring, border + 1, highest)};
    for (int slot : slots) {
      halves[ring.keys[slot] > border ? 1 : 0].link(slot);
    }
    return halves;
  }

  /** One band for this range and the next. */
  Band join(Band upper) {
    Band both = new Band(ring, lowest, upper.highest);
    int[] own = slots();
    int taken = 0;
    for (int slot : upper.slots()) {
      while (taken < own.length && ring.isOlder(own[taken], slot)) {
        both.link(own[taken++]);
      }
      both.link(slot);
    }
    while (taken < own.length) {
      both.link(own[taken++]);
    }
    return both;
  }

  private void link(int slot) {
    ring.links[slot] = newest;
    newest = slot;
    count++;
  }

  /** The oldest comes first. */
  private int[] slots() {
    int[] slots = new int[count];
    for (int i = count - 1, slot = newest; i >= 0; i--, slot = ring.links[slot]) {
      slots[i] = slot;
    }
    return slots;
  }

  private long[] sortedCopy() {
    int[] slots = slots();
    long[] keys = new long[count + count / 4];
    for (int i = 0; i < count; i++) {
      keys[i] = ring.keys[slots[i]];
    }
    Arrays.sort(keys, 0, count);
    return keys;
  }

  private void addInOrder(long[] keys, long key) {
    if (count == keys.length) {
      keys = Arrays.copyOf(keys, 2 * count + 1);
      sorted = keys;
    }
    int place =
        count == 0 || key >= keys[count - 1] ? count : SortedKeys.search(keys, 0, count, key);
    System.arraycopy(keys, place, keys, place + 1, count - place);
    keys[place] = key;
  }

  private void removeInOrder(long[] keys, long key) {
    int place = SortedKeys.search(keys, 0, count, key);
    System.arraycopy(keys, place + 1, keys, place, count - place - 1);
  }
}
