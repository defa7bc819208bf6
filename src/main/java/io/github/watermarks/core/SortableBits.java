package io.github.watermarks.core;

/** Maps a double to a {@code long} that sorts the same way, with -0.0 below 0.0, and back. */
final class SortableBits {

  private SortableBits() {}

  static long of(double value) {
    return flipNegatives(Double.doubleToRawLongBits(value));
  }

  static double toDouble(long bits) {
    return Double.longBitsToDouble(flipNegatives(bits));
  }

  private static long flipNegatives(long bits) {
    return bits ^ ((bits >> 63) >>> 1);
  }
}
