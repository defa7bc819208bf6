package io.github.watermarks.core;

import org.jspecify.annotations.Nullable;

/** A sequence of elements with their stamps, oldest first. It keeps nothing that was removed. */
final class StampedRing<T> {

  private final boolean shrinks;
  private @Nullable Object[] elements = new Object[Capacity.INITIAL];
  private long[] stamps = new long[Capacity.INITIAL];
  private int head;
  private int size;

  StampedRing(boolean shrinks) {
    this.shrinks = shrinks;
  }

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

  void set(int index, T element, long stamp) {
    elements[(head + index) & (elements.length - 1)] = element;
    stamps[(head + index) & (stamps.length - 1)] = stamp;
  }

  void copy(int from, int to) {
    set(to, element(from), stamp(from));
  }

  void append(T element, long stamp) {
    if (size == elements.length) {
      resize();
    }
    set(size++, element, stamp);
  }

  /** Puts one element in the place of those from {@code from} up to {@code to}, if any. */
  void replace(int from, int to, T element, long stamp) {
    if (from == to) {
      append(element, stamp);
      if (from == size - 1) {
        return;
      }
      for (int i = size - 1; i > from; i--) {
        copy(i - 1, i);
      }
    } else {
      remove(from + 1, to);
    }
    set(from, element, stamp);
  }

  /** Takes time in proportion to the number of elements after {@code from}. */
  void remove(int from, int to) {
    if (from == to) {
      return;
    }
    int kept = from;
    for (int i = to; i < size; i++) {
      copy(i, kept++);
    }
    release(kept, size);
    size = kept;
    shrinkIfWasteful();
  }

  void removeOldest(int count) {
    release(0, count);
    head += count;
    size -= count;
    shrinkIfWasteful();
  }

  private void release(int from, int to) {
    for (int i = from; i < to; i++) {
      elements[(head + i) & (elements.length - 1)] = null;
    }
  }

  private void shrinkIfWasteful() {
    if (shrinks && Capacity.isWasteful(elements.length, size)) {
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
