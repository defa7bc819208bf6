package io.github.watermarks.core.ranks.approximate;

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

  int of(double number) {
    long raw = Double.doubleToRawLongBits(number);
    long magnitude = raw & Long.MAX_VALUE;
    int index = magnitude == 0 ? 0 : 1 + (int) (magnitude >>> (52 - bits));
    return Double.isNaN(number) ? ofNaN() : raw < 0 ? ~index : index;
  }

  double middleOf(int bucket) {
    int index = bucket < 0 ? ~bucket : bucket;
    double magnitude = Double.POSITIVE_INFINITY;
    if (index < ofInfinity()) {
      magnitude = index == 0 ? 0 : Double.longBitsToDouble((2L * index - 1) << (51 - bits));
    }
    return bucket < 0 ? -magnitude : magnitude;
  }

  int lowest() {
    return ~ofInfinity();
  }

  int ofNaN() {
    return ofInfinity() + 1;
  }

  private int ofInfinity() {
    return 1 + (0x7ff << bits);
  }
}
