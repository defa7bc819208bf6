package io.github.watermarks.internal.statistic.sum;

import io.github.watermarks.internal.statistic.fold.NumberEntries;
import io.github.watermarks.internal.statistic.fold.NumberPartial;

/**
 * The mean over time of values that each hold until the next, from the first to the last.
 *
 * <p>Each value is weighted by the stamps that it holds for, times 2^-64. The weights of a window
 * then add up to less than 1, so their sum cannot overflow.
 */
final class HeldValues implements NumberPartial<HeldValues> {

  static final NumberEntries<HeldValues> FOLD = new NumberEntries<>(HeldValues::new, false);

  private static final double WEIGHT_OF_A_STAMP = 0x1p-64;

  private boolean empty = true;
  private long firstStamp;
  private long lastStamp;
  private double last;
  private double area;

  /** Whether there is more than one value, to within {@code ==}. */
  private boolean varies;

  private double first;

  boolean varies() {
    return varies;
  }

  /** The mean up to {@code now}. Over no time at all, or of one value, that is the last value. */
  double meanUpTo(long now) {
    add(now, last);
    if (now == firstStamp || !varies) {
      return Double.isNaN(area) ? Double.NaN : last;
    }
    double mean = area / ((double) (now - firstStamp) * WEIGHT_OF_A_STAMP);
    return Double.isInfinite(mean) && Double.isFinite(area)
        ? Math.copySign(Double.MAX_VALUE, mean)
        : mean;
  }

  @Override
  public void clear() {
    empty = true;
  }

  @Override
  public void add(long stamp, double number) {
    if (empty) {
      empty = false;
      firstStamp = stamp;
      first = number;
      area = 0;
      varies = false;
    } else {
      holdUntil(stamp, number);
    }
    lastStamp = stamp;
    last = number;
  }

  @Override
  public void addAll(HeldValues newer) {
    if (!newer.empty) {
      add(newer.firstStamp, newer.first);
      area += newer.area;
      varies |= newer.varies;
      lastStamp = newer.lastStamp;
      last = newer.last;
    }
  }

  /** An infinity that holds for no time adds nothing, but a NaN spoils the mean as it does all. */
  private void holdUntil(long stamp, double next) {
    if (stamp != lastStamp || Double.isNaN(last)) {
      area += last * ((double) (stamp - lastStamp) * WEIGHT_OF_A_STAMP);
    }
    varies |= next != last;
  }
}
