package io.github.watermarks.core;

/**
 * Count, sum, mean, variance, min and max.
 *
 * <p>The variance is kept by Welford's update, on distances from the pivot so that a small spread
 * on a high level keeps its digits. Parts are combined by the formula of Chan, Golub and LeVeque.
 */
final class SummaryFold<R> extends CompensatedSum implements Fold<R> {

  private static final int COUNT = SUM_WIDTH;
  private static final int OFFSET_MEAN = COUNT + 1;
  private static final int SQUARES = COUNT + 2;
  private static final int MIN = COUNT + 3;
  private static final int MAX = COUNT + 4;

  private final int windowSize;
  private final SummaryFactory<R> factory;
  private double pivot;
  private double count;

  /** The mean, less the pivot. */
  private double offsetMean;

  /** The sum of squared distances from the mean. */
  private double squares;

  private double min;
  private double max;

  /** {@code windowSize} is 0 for a window with no size of its own. */
  SummaryFold(int windowSize, SummaryFactory<R> factory) {
    this.windowSize = windowSize;
    this.factory = factory;
  }

  @Override
  public int width() {
    return MAX + 1;
  }

  @Override
  public Fold<R> another() {
    return new SummaryFold<>(windowSize, factory);
  }

  @Override
  public void clear(double pivot) {
    this.pivot = pivot;
    clearSum();
    count = 0;
    offsetMean = 0;
    squares = 0;
    min = Double.POSITIVE_INFINITY;
    max = Double.NEGATIVE_INFINITY;
  }

  @Override
  public void add(double value) {
    addToSum(value);
    double share = 1 / ++count;
    double offset = value - pivot;
    double distance = offset - offsetMean;
    offsetMean += distance * share;
    squares += distance * (offset - offsetMean);
    min = Math.min(min, value);
    max = Math.max(max, value);
  }

  @Override
  public void save(double[] parts, int offset) {
    saveSum(parts, offset);
    parts[offset + COUNT] = count;
    parts[offset + OFFSET_MEAN] = offsetMean;
    parts[offset + SQUARES] = squares;
    parts[offset + MIN] = min;
    parts[offset + MAX] = max;
  }

  @Override
  public R combine(double[] parts, int offset) {
    double savedCount = parts[offset + COUNT];
    double n = savedCount + count;
    double share = count / n;
    double gap = offsetMean - parts[offset + OFFSET_MEAN];
    double allSquares = parts[offset + SQUARES] + squares + gap * share * gap * savedCount;
    double variance = allSquares / (n > 1 ? n - 1 : 1);
    double low = Math.min(min, parts[offset + MIN]);
    double high = Math.max(max, parts[offset + MAX]);
    double total = sumWith(parts, offset);
    double mean = total / n;
    if (!Double.isFinite(total + variance)) {
      if (!Double.isFinite(low) || !Double.isFinite(high)) {
        total = low + high;
        mean = total;
        variance = Double.NaN;
      } else {
        // All values are finite, so something overflowed on the way.
        variance = Double.isFinite(variance) ? variance : Double.POSITIVE_INFINITY;
        if (!Double.isFinite(total)) {
          mean = pivot + parts[offset + OFFSET_MEAN] + gap * share;
          total = mean * n;
        }
      }
    }
    return factory.create(
        windowSize > 0 ? windowSize : (long) n, (long) n, total, mean, variance, low, high);
  }
}
