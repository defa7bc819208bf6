package io.github.watermarks.core;

/** A sequence of {@code long}s, oldest first, that is cheap to change near either end. */
final class LongRing {

  private long[] slots = new long[Capacity.INITIAL];
  private int head;
  private int size;

  int size() {
    return size;
  }

  long get(int index) {
    return slots[(head + index) & (slots.length - 1)];
  }

  void set(int index, long value) {
    slots[(head + index) & (slots.length - 1)] = value;
  }

  /** Takes time in proportion to the number of values after {@code index}. */
  void insert(int index, long value) {
    if (size == slots.length) {
      resize(Capacity.above(size));
    }
    for (int i = size++; i > index; i--) {
      set(i, get(i - 1));
    }
    set(index, value);
  }

  void removeOldest(int count) {
    head += count;
    size -= count;
    if (Capacity.isWasteful(slots.length, size)) {
      resize(Capacity.above(size));
    }
  }

  /** For stamps in order: how many are out of a window that starts after {@code horizon}. */
  int countUpTo(long horizon) {
    int count = 0;
    while (count < size && !Timeline.isAfter(get(count), horizon)) {
      count++;
    }
    return count;
  }

  /** For stamps in order: the index that {@code stamp} belongs at, behind its equals. */
  int placeFor(long stamp) {
    int index = size;
    while (index > 0 && Timeline.isAfter(get(index - 1), stamp)) {
      index--;
    }
    return index;
  }

  /** For stamps in order: see {@link Aggregate#remaining}. */
  long remaining(long horizon) {
    return size == 0 ? Timeline.NEVER : get(0) - horizon;
  }

  private void resize(int capacity) {
    long[] resized = new long[capacity];
    Capacity.unwrap(slots, slots.length, head, size, resized);
    slots = resized;
    head = 0;
  }
}
