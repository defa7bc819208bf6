package io.github.watermarks.internal.store;

/** Maps a double to a {@code long} that sorts the same way, with -0.0 below 0.0, and back. */
public final class SortableBits {

  private SortableBits() {}

  public static long of(double value) {
    return flipNegatives(Double.doubleToRawLongBits(value));
  }

  public static double toDouble(long bits) {
    return Double.longBitsToDouble(flipNegatives(bits));
  }

  private static long flipNegatives(long bits) {
    return bits ^ ((bits >> 63) >>> 1);
  }
}
