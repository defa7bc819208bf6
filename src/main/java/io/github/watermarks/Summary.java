package io.github.watermarks;

import static io.github.watermarks.internal.Arguments.notNull;

import com.google.errorprone.annotations.CheckReturnValue;
import io.github.watermarks.internal.Figures;

/**
 * The figures of the numbers in a window.
 *
 * <p>With a NaN in the window, every {@code double} figure is NaN. With an infinity, sum and mean
 * are infinite (NaN if it has both signs), and variance and stdev are NaN.
 *
 * @param window a count window's size, and otherwise equal to {@code count}
 * @param count how many numbers the window holds
 * @param sum their sum
 * @param mean their arithmetic mean
 * @param variance their sample variance (divided by {@code count - 1}), and 0 for one number
 * @param stdev the square root of the variance, which may be finite where that is too large for a
 *     {@code double}
 * @param min the lowest
 * @param max the highest
 * @param range {@code max - min}
 * @param midrange the middle between min and max
 * @since 0.1.0
 */
@CheckReturnValue
public record Summary(
    long window,
    long count,
    double sum,
    double mean,
    double variance,
    double stdev,
    double min,
    double max,
    double range,
    double midrange) {

  /**
   * The variance of the numbers as a whole population, divided by {@code count}.
   *
   * @return the population variance
   * @since 0.2.0
   */
  public double populationVariance() {
    return count <= 1 ? variance : variance / count * (count - 1);
  }

  /**
   * The square root of the {@link #populationVariance}.
   *
   * @return the population standard deviation
   * @since 0.2.0
   */
  public double populationStdev() {
    return Double.isInfinite(variance)
        ? stdev * Math.sqrt((count - 1.0) / count)
        : Math.sqrt(populationVariance());
  }

  /**
   * Summarises this summary's numbers together with another's, such as those of another instance of
   * a service. The variance is combined from the two variances and the gap between the means, so it
   * is as good as those figures are, and is never negative.
   *
   * @param other the other summary; one with a count of 0 adds nothing
   * @return the summary of both sets of numbers, whose {@code window} equals its {@code count}
   */
  public Summary merge(Summary other) {
    if (notNull(other, "other").count == 0 || count == 0) {
      Summary only = count == 0 ? other : this;
      return of(only.count, only.sum, only.mean, only.variance, only.stdev, only.min, only.max);
    }
    long n = Math.addExact(count, other.count);
    double low = Math.min(min, other.min);
    double high = Math.max(max, other.max);
    if (!Double.isFinite(low) || !Double.isFinite(high)) {
      return of(n, low + high, low + high, Double.NaN, Double.NaN, low, high);
    }
    double share = (double) count / n;
    double otherShare = (double) other.count / n;
    double total = sum + other.sum;
    double average = Double.isFinite(total) ? total / n : mean * share + other.mean * otherShare;
    double gap = other.mean - mean;
    double squares =
        variance * (count - 1)
            + other.variance * (other.count - 1)
            + gap * otherShare * gap * count;
    double spread = squares / (n - 1);
    double deviation = Math.sqrt(spread);
    if (Double.isInfinite(spread)) {
      // Less exact, but a figure overflows only if it is itself too large.
      double between = (other.mean / 2 - mean / 2) * Math.sqrt(otherShare * count / (n - 1)) * 2;
      deviation = Math.hypot(Math.hypot(partOfStdev(n), other.partOfStdev(n)), between);
      spread = deviation * deviation;
    }
    return of(
        n, Double.isFinite(total) ? total : average * n, average, spread, deviation, low, high);
  }

  private double partOfStdev(long all) {
    return stdev * Math.sqrt((count - 1.0) / (all - 1));
  }

  /** Derives the other figures. */
  static Summary of(
      long count, double sum, double mean, double variance, double stdev, double min, double max) {
    return new Summary(
        count,
        count,
        sum,
        Figures.meanWithin(mean, min, max),
        variance,
        stdev,
        min,
        max,
        max - min,
        Figures.midrange(min, max));
  }
}
