package io.github.watermarks.core.ranks.exact;

import java.util.Arrays;

/** One of {@link TwoHeaps}: a min-heap with four children to a node, of keys with their slots. */
final class SlotHeap {

  private final Places places;

  /** Zero or all ones. A place is a position with these bits flipped, and so tells the heap. */
  private final int side;

  private long[] keys = new long[1];
  private int[] slots = new int[1];
  private int size;

  /** Where the key of each slot of the ring is. */
  static final class Places {
    int[] ofSlot = new int[1];
  }

  SlotHeap(Places places, int side) {
    this.places = places;
    this.side = side;
  }

  int size() {
    return size;
  }

  long topKey() {
    return keys[0];
  }

  int topSlot() {
    return slots[0];
  }

  void add(long key, int slot) {
    if (size == keys.length) {
      keys = Arrays.copyOf(keys, size + size / 2 + 1);
      slots = Arrays.copyOf(slots, keys.length);
    }
    rise(size++, key, slot);
  }

  void removeTop() {
    if (--size > 0) {
      replaceTop(keys[size], slots[size]);
    }
  }

  void replaceTop(long key, int slot) {
    sink(0, key, slot);
  }

  /** Puts another entry in the place of one. */
  void replace(int place, long key, int slot) {
    int position = place ^ side;
    if (key < keys[position]) {
      rise(position, key, slot);
    } else {
      sink(position, key, slot);
    }
  }

  private void rise(int position, long key, int slot) {
    while (position > 0 && key < keys[(position - 1) >> 2]) {
      int parent = (position - 1) >> 2;
      put(position, keys[parent], slots[parent]);
      position = parent;
    }
    put(position, key, slot);
  }

  private void sink(int position, long key, int slot) {
    while (4 * position + 1 < size) {
      int least = leastOfFour(4 * position + 1);
      if (keys[least] >= key) {
        break;
      }
      put(position, keys[least], slots[least]);
      position = least;
    }
    put(position, key, slot);
  }

  /** Past the end, the last entry stands in. */
  private int leastOfFour(int first) {
    int last = size - 1;
    return lesser(
        lesser(first, Math.min(first + 1, last)),
        lesser(Math.min(first + 2, last), Math.min(first + 3, last)));
  }

  private int lesser(int a, int b) {
    return keys[b] < keys[a] ? b : a;
  }

  private void put(int position, long key, int slot) {
    keys[position] = key;
    slots[position] = slot;
    places.ofSlot[slot] = position ^ side;
  }
}
