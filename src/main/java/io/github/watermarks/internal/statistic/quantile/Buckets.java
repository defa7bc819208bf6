package io.github.watermarks.internal.statistic.quantile;

import java.util.function.LongToIntFunction;

/**
 * Sorts numbers into log-linear buckets by the top bits of their {@code double}. Buckets are in the
 * order of their numbers. Each zero and each infinity has one of its own, and NaN has the last.
 *
 * @param bits how many bits of the mantissa count; the middle of a bucket is within 2^-(bits + 1)
 */
public record Buckets(int bits) {

  /** The coarsest buckets that keep within this relative error. */
  public static Buckets within(double relativeError) {
    return new Buckets(-Math.getExponent(relativeError) - 1);
  }

  public int of(double number) {
    long raw = Double.doubleToRawLongBits(number);
    long magnitude = raw & Long.MAX_VALUE;
    int index = magnitude == 0 ? 0 : 1 + (int) (magnitude >>> (52 - bits));
    return Double.isNaN(number) ? ofNaN() : raw < 0 ? ~index : index;
  }

  /** The ranking of some numbers, from their exact range and the bucket at each rank. */
  public Ranking ranking(double min, double max, long count, LongToIntFunction bucketAt) {
    return rank -> {
      if (rank == 0 || rank == count - 1) {
        return rank == 0 ? min : max;
      }
      return Math.min(Math.max(middleOf(bucketAt.applyAsInt(rank)), min), max);
    };
  }

  /** No number in the bucket is lower. Like the next two, it is not for that of NaN. */
  public double lowerBound(int bucket) {
    return bucket < 0 ? -outerEdge(~bucket) : innerEdge(bucket);
  }

  public double upperBound(int bucket) {
    return bucket < 0 ? -innerEdge(~bucket) : outerEdge(bucket);
  }

  double middleOf(int bucket) {
    int index = bucket < 0 ? ~bucket : bucket;
    double magnitude = Double.POSITIVE_INFINITY;
    if (index < ofInfinity()) {
      magnitude = index == 0 ? 0 : Double.longBitsToDouble((2L * index - 1) << (51 - bits));
    }
    return bucket < 0 ? -magnitude : magnitude;
  }

  /** The bucket of {@code coarser} that includes all of this one. */
  int coarsen(int bucket, Buckets coarser) {
    if (bucket == ofNaN()) {
      return coarser.ofNaN();
    }
    int index = bucket < 0 ? ~bucket : bucket;
    int coarse = index == 0 ? 0 : 1 + ((index - 1) >> (bits - coarser.bits));
    return bucket < 0 ? ~coarse : coarse;
  }

  int lowest() {
    return ~ofInfinity();
  }

  public int ofNaN() {
    return ofInfinity() + 1;
  }

  private int ofInfinity() {
    return 1 + (0x7ff << bits);
  }

  private double innerEdge(int index) {
    return index == 0 ? 0 : Double.longBitsToDouble((index - 1L) << (52 - bits));
  }

  private double outerEdge(int index) {
    return index == 0 || index == ofInfinity()
        ? innerEdge(index)
        : Math.min(innerEdge(index + 1), Double.MAX_VALUE);
  }
}
