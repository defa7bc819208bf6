package io.github.watermarks.core.ranks.rings;

import java.util.Arrays;

/** The last n keys in order of arrival, each with a link to the one before it in its band. */
final class KeyRing {

  long[] keys = new long[1];
  int[] links = new int[1];

  private final int capacity;
  private int cursor;
  private int size;

  KeyRing(int capacity) {
    this.capacity = capacity;
  }

  int size() {
    return size;
  }

  boolean isFull() {
    return size == capacity;
  }

  /** For a full ring. */
  long oldest() {
    return keys[cursor];
  }

  /** Returns the key's slot, which in a full ring is that of the oldest. */
  int add(long key) {
    int slot = cursor;
    if (slot == size) {
      grow();
    }
    keys[slot] = key;
    cursor = slot + 1 == capacity ? 0 : slot + 1;
    return slot;
  }

  boolean isOlder(int slot, int other) {
    return (slot < cursor) == (other < cursor) ? slot < other : other < slot;
  }

  private void grow() {
    if (size++ == keys.length) {
      keys = Arrays.copyOf(keys, Math.min(capacity, 2 * keys.length));
      links = Arrays.copyOf(links, keys.length);
    }
  }
}
