package io.github.watermarks.core;

import org.jspecify.annotations.Nullable;

/** A sequence of elements with their stamps, oldest first. It keeps nothing that was removed. */
final class StampedRing<T> {

  private @Nullable Object[] elements = new Object[Capacity.INITIAL];
  private long[] stamps = new long[Capacity.INITIAL];
  private int head;
  private int size;

  int size() {
    return size;
  }

  // Every index below size holds a T, since only set writes one.
  @SuppressWarnings({"unchecked", "NullAway"})
  T element(int index) {
    return (T) elements[(head + index) & (elements.length - 1)];
  }

  long stamp(int index) {
    return stamps[(head + index) & (stamps.length - 1)];
  }

  void append(T element, long stamp) {
    if (size == elements.length) {
      resize();
    }
    set(size++, element, stamp);
  }

  /**
   * Puts one element in the place of those from {@code from} up to {@code to}, if any. It takes
   * time in proportion to the number of elements from {@code from} on.
   */
  void replace(int from, int to, T element, long stamp) {
    if (size == elements.length && from == to) {
      resize();
    }
    int newSize = size - (to - from) + 1;
    if (to < size) {
      shift(to, from + 1);
    }
    release(newSize, size);
    size = newSize;
    set(from, element, stamp);
    shrinkIfWasteful();
  }

  void removeOldest(int count) {
    release(0, count);
    head += count;
    size -= count;
    shrinkIfWasteful();
  }

  void set(int index, T element, long stamp) {
    stamps[(head + index) & (stamps.length - 1)] = stamp;
    elements[(head + index) & (elements.length - 1)] = element;
  }

  /** Moves the elements from {@code start} on, so that the first of them is at {@code target}. */
  private void shift(int start, int target) {
    int count = size - start;
    for (int moved = 0; moved < count; moved++) {
      int i = target > start ? count - 1 - moved : moved;
      set(target + i, element(start + i), stamp(start + i));
    }
  }

  private void release(int from, int to) {
    for (int i = from; i < to; i++) {
      elements[(head + i) & (elements.length - 1)] = null;
    }
  }

  private void shrinkIfWasteful() {
    if (Capacity.isWasteful(elements.length, size)) {
      resize();
    }
  }

  private void resize() {
    int capacity = Capacity.above(size);
    Object[] resizedElements = new Object[capacity];
    long[] resizedStamps = new long[capacity];
    Capacity.unwrap(elements, elements.length, head, size, resizedElements);
    Capacity.unwrap(stamps, stamps.length, head, size, resizedStamps);
    elements = resizedElements;
    stamps = resizedStamps;
    head = 0;
  }
}
