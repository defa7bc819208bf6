package io.github.watermarks.internal.statistic.quantile;

import java.util.Arrays;

/**
 * A run of keys, which is only sorted if it is read.
 *
 * <p>Most leaves never are. Those are rings in order of arrival, so that in a window that slides
 * the key to remove is the first.
 */
final class RankLeaf extends RankNode {

  static final int CAPACITY = 128;

  /** So that a leaf is sorted at most once for this many keys. */
  private static final int SORTED_AFTER_A_READING = 128;

  private static final int SMALL = 16;

  /** Its length is a power of two. Sorted keys do not wrap around its end. */
  private long[] keys;

  private int head;
  private long highest;
  private boolean shuffled;

  /** How many more keys it takes in order. */
  private int sortedFor;

  /** Copies a range of sorted keys into a ring of at least this length. */
  RankLeaf(long[] sorted, int from, int to, int length) {
    keys = new long[Integer.highestOneBit(2 * length - 1)];
    size = to - from;
    System.arraycopy(sorted, from, keys, 0, size);
    highest = findHighest();
  }

  @Override
  int capacity() {
    return CAPACITY;
  }

  @Override
  int count() {
    return size;
  }

  @Override
  long highest() {
    return highest;
  }

  @Override
  void add(long key) {
    if (size == keys.length) {
      resize(2 * size);
    }
    if (shuffled || !addInOrder(key)) {
      keys[wrap(head + size)] = key;
    }
    size++;
    if (key > highest) {
      highest = key;
    }
  }

  @Override
  void remove(long key) {
    if (shuffled) {
      keys[slotOf(key)] = keys[head];
      head = wrap(head + 1);
    } else if (key == keys[head]) {
      head = wrap(head + 1);
    } else if (key != highest) {
      int slot = SortedKeys.search(keys, head, size, key);
      System.arraycopy(keys, slot + 1, keys, slot, head + size - 1 - slot);
    }
    size--;
    if (key == highest) {
      highest = findHighest();
    }
    if (size < SMALL / 2 && keys.length > SMALL) {
      resize(SMALL);
    }
  }

  long keyAt(int rank) {
    sort();
    sortedFor = SORTED_AFTER_A_READING;
    return keys[head + rank];
  }

  @Override
  RankLeaf split() {
    sort();
    RankLeaf upper = new RankLeaf(keys, head + size / 2, head + size, CAPACITY);
    size /= 2;
    highest = findHighest();
    return upper;
  }

  @Override
  void absorb(RankNode next) {
    RankLeaf upper = (RankLeaf) next;
    straighten();
    upper.straighten();
    System.arraycopy(upper.keys, 0, keys, size, upper.size);
    size += upper.size;
    highest = upper.highest;
    shuffled |= upper.shuffled;
    sortedFor = Math.max(sortedFor, upper.sortedFor);
  }

  /** Gives up the order instead, if keeping it would take work for no reader. */
  private boolean addInOrder(long key) {
    if (key < highest && key <= keys[head]) {
      if (head == 0) {
        moveTo(keys.length - size);
      }
      keys[--head] = key;
      return true;
    }
    if (head + size == keys.length) {
      moveTo(0);
    }
    int slot = head + size;
    if (key < highest) {
      if (sortedFor == 0) {
        shuffled = true;
        return false;
      }
      sortedFor--;
      slot = SortedKeys.search(keys, head, size, key);
      System.arraycopy(keys, slot, keys, slot + 1, head + size - slot);
    }
    keys[slot] = key;
    return true;
  }

  private int slotOf(long key) {
    int end = Math.min(head + size, keys.length);
    for (int slot = head; slot < end; slot++) {
      if (keys[slot] == key) {
        return slot;
      }
    }
    int slot = 0;
    while (keys[slot] != key) {
      slot++;
    }
    return slot;
  }

  private long findHighest() {
    long found = Long.MIN_VALUE;
    for (int i = shuffled ? 0 : Math.max(0, size - 1); i < size; i++) {
      found = Math.max(found, keys[wrap(head + i)]);
    }
    return found;
  }

  private void sort() {
    if (shuffled) {
      straighten();
      Arrays.sort(keys, 0, size);
      shuffled = false;
    }
  }

  private void resize(int length) {
    straighten();
    keys = Arrays.copyOf(keys, length);
  }

  /** Gathers the keys at the start of the ring. Only shuffled ones can change their order. */
  private void straighten() {
    int wrapped = Math.max(0, head + size - keys.length);
    System.arraycopy(keys, head, keys, wrapped, size - wrapped);
    head = 0;
  }

  private void moveTo(int slot) {
    System.arraycopy(keys, head, keys, slot, size);
    head = slot;
  }

  private int wrap(int slot) {
    return slot & (keys.length - 1);
  }
}
