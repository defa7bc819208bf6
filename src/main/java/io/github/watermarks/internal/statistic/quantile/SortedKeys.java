package io.github.watermarks.internal.statistic.quantile;

import io.github.watermarks.internal.store.SortableBits;

/** Numbers as keys that sort the same way, and how to find one in an array. */
public final class SortedKeys {

  /** The key of any NaN, which is above all others. */
  public static final long NAN = Long.MAX_VALUE;

  private SortedKeys() {}

  public static long of(double number) {
    return Double.isNaN(number) ? NAN : SortableBits.of(number);
  }

  /**
   * The first index in a sorted range of up to 1,024 whose key is not below this one, or else the
   * last index. Counting in strides has no branch to guess and no long chain of loads.
   */
  public static int search(long[] sorted, int from, int length, long key) {
    int last = from + length - 1;
    long half = key >> 1;
    from = length > 256 ? skipBelow(sorted, from, last, 256, half) : from;
    from = length > 64 ? skipBelow(sorted, from, last, 64, half) : from;
    from = length > 16 ? skipBelow(sorted, from, last, 16, half) : from;
    from = Math.min(skipBelow(sorted, skipBelow(sorted, from, last, 4, half), last, 1, half), last);
    while (sorted[from] < key && from < last) {
      from++;
    }
    return from;
  }

  /** Moves on by up to three strides. Past the end, the last key stands in. */
  private static int skipBelow(long[] sorted, int from, int last, int stride, long half) {
    return from
        + stride
            * (isBelow(sorted[Math.min(from + stride - 1, last)], half)
                + isBelow(sorted[Math.min(from + 2 * stride - 1, last)], half)
                + isBelow(sorted[Math.min(from + 3 * stride - 1, last)], half));
  }

  /** 1 or 0. A comparison would become a branch, and a difference of whole keys can overflow. */
  private static int isBelow(long key, long half) {
    return (int) (((key >> 1) - half) >>> 63);
  }
}
