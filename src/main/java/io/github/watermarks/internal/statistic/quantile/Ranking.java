package io.github.watermarks.internal.statistic.quantile;

/** Numbers that can be read in ascending order. None is NaN. */
public interface Ranking {

  /** The number at a rank, counted from 0. */
  double at(long rank);

  /** The quantile {@code q} of {@code count} numbers, interpolated linearly between ranks. */
  default double quantile(double q, long count) {
    double last = (double) (count - 1);
    double rank = q * last;
    double nearest = Math.rint(rank);
    // If the rank is whole as decimals, q is the double nearest to this ratio, though the product
    // above may be a little off.
    if (nearest == rank || (Math.abs(nearest - rank) <= 0x1p-50 * rank && nearest / last == q)) {
      return at(Math.min((long) nearest, count - 1));
    }
    long below = (long) rank;
    return between(below, rank - (double) below);
  }

  /** The number that lies this fraction of the way from one rank to the next. */
  default double between(long rank, double fraction) {
    return interpolate(at(rank), at(rank + 1), fraction);
  }

  static double interpolate(double low, double high, double fraction) {
    if (Double.doubleToRawLongBits(low) == Double.doubleToRawLongBits(high)) {
      return low;
    }
    double gap = high - low;
    // The second form is less exact, but copes with infinities and a gap that overflows.
    return Double.isFinite(gap) ? low + gap * fraction : low * (1 - fraction) + high * fraction;
  }
}
