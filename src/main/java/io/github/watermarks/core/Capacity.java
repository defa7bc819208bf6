package io.github.watermarks.core;

/** When arrays grow and shrink. Capacities are powers of two, so a ring wraps with a mask. */
final class Capacity {

  /** Small, because there can be a window for each of a million keys. */
  static final int INITIAL = 2;

  private static final int MAX = 1 << 30;
  private static final int NOT_WORTH_SHRINKING = 256;

  private Capacity() {}

  /** The least capacity with room for one more than {@code size}. */
  static int above(int size) {
    if (size >= MAX) {
      throw new OutOfMemoryError("a window cannot keep more than " + MAX + " elements");
    }
    return Math.max(INITIAL, 2 * Integer.highestOneBit(size));
  }

  /** Whether to shrink. The slack keeps a size that wavers from resizing again and again. */
  static boolean isWasteful(int capacity, int size) {
    return capacity > NOT_WORTH_SHRINKING && size < capacity / 4;
  }

  /** Copies the contents of the array {@code ring} to the start of the array {@code target}. */
  static void unwrap(Object ring, int capacity, int head, int size, Object target) {
    int start = head & (capacity - 1);
    int beforeWrap = Math.min(size, capacity - start);
    System.arraycopy(ring, start, target, 0, beforeWrap);
    System.arraycopy(ring, 0, target, beforeWrap, size - beforeWrap);
  }
}
