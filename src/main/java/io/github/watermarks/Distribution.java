package io.github.watermarks;

import static io.github.watermarks.internal.Arguments.invalid;
import static io.github.watermarks.internal.Arguments.notNull;

import com.google.errorprone.annotations.CheckReturnValue;
import io.github.watermarks.internal.Arguments;
import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.snapshot.Envelope;
import io.github.watermarks.internal.statistic.quantile.BucketCounts;
import io.github.watermarks.internal.statistic.quantile.Buckets;
import io.github.watermarks.internal.statistic.sum.Moments;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * How some numbers are spread: their exact count, sum, min and max, and any quantile to within a
 * relative error. Unlike percentiles, distributions {@linkplain #merge merge}, so those of several
 * instances give the true p99 of them all. Get one from {@link
 * Watermarks#movingDistribution(Window, double) movingDistribution}.
 *
 * <p>It is immutable, never empty, and equal to another with the same contents. With a NaN among
 * its numbers, every figure but the count is NaN.
 *
 * <p><strong>Cost:</strong> 12 bytes for each bucket in use, which at 1% is at most 64 for each
 * doubling that the numbers span. A quantile, a fraction and a merge take O(buckets).
 *
 * @since 0.3.0
 */
@CheckReturnValue
public final class Distribution {

  /**
   * The numbers that lie within two bounds. Neighbours may share a bound.
   *
   * @param lower none of its numbers is lower
   * @param upper none is higher
   * @param count how many there are
   */
  public record Bucket(double lower, double upper, long count) {}

  private final double relativeError;
  private final BucketCounts counts;
  private final double sum;
  private final double mean;
  private final double min;
  private final double max;

  Distribution(double relativeError, Summary figures, BucketCounts counts) {
    this.relativeError = relativeError;
    this.counts = counts;
    this.sum = figures.sum();
    this.mean = figures.mean();
    this.min = figures.min();
    this.max = figures.max();
  }

  /**
   * Makes the distribution of some numbers.
   *
   * @param relativeError from 0.0001 to 0.1
   * @param numbers at least one
   * @return the distribution
   * @throws IllegalArgumentException if {@code relativeError} is out of range, or there are no
   *     numbers
   */
  public static Distribution of(double relativeError, double... numbers) {
    Buckets buckets = Buckets.within(Arguments.relativeError(relativeError));
    if (notNull(numbers, "numbers").length == 0) {
      throw invalid("numbers", "at least one number", "none");
    }
    Moments moments = Moments.FOLD.empty();

    for (double number : numbers) {
      moments.add(0, number);
    }
    Summary figures = Moments.summarise(moments, Moments.FOLD.empty(), 0);
    return new Distribution(
        relativeError, figures, BucketCounts.of(buckets, numbers, figures.min(), figures.max()));
  }

  /**
   * Reads what {@link #toBytes} wrote, in this release or an earlier one.
   *
   * @param bytes the stored form
   * @return the distribution
   * @throws IllegalArgumentException if they are cut short, damaged or of a later version
   */
  public static Distribution fromBytes(byte[] bytes) {
    return Envelope.DISTRIBUTION.read(notNull(bytes, "bytes"), Distribution::read);
  }

  /**
   * How many numbers it stands for.
   *
   * @return at least 1
   */
  public long count() {
    return counts.total();
  }

  /**
   * The sum, as accurate as that of a {@link Summary}.
   *
   * @return the sum
   */
  public double sum() {
    return sum;
  }

  /**
   * The arithmetic mean.
   *
   * @return the mean
   */
  public double mean() {
    return mean;
  }

  /**
   * The lowest number, exactly.
   *
   * @return the min
   */
  public double min() {
    return min;
  }

  /**
   * The highest number, exactly.
   *
   * @return the max
   */
  public double max() {
    return max;
  }

  /**
   * How far off a quantile may be, as a share of itself.
   *
   * @return the error that it was made with, or after a merge the larger of the two
   */
  public double relativeError() {
    return relativeError;
  }

  /**
   * A quantile, as {@link Watermarks#approximateQuantiles(Window, List, double)} gives it.
   *
   * @param q from 0 for the min to 1 for the max; 0.99 is the p99
   * @return the quantile
   * @throws IllegalArgumentException if {@code q} is out of range
   */
  public double quantile(double q) {
    Arguments.quantile(q, "q");
    return Double.isNaN(min)
        ? Double.NaN
        : counts.buckets().ranking(min, max, count(), counts::bucketAt).quantile(q, count());
  }

  /**
   * The share of the numbers that are at most {@code limit}, such as that of the requests that were
   * fast enough. It is exact for some limit within the relative error of the one given.
   *
   * @param limit any number but NaN
   * @return from 0, below the min, to 1, from the max on
   * @throws IllegalArgumentException if the limit is NaN
   */
  public double fractionAtMost(double limit) {
    if (Double.isNaN(limit)) {
      throw invalid("limit", "a number", limit);
    }
    if (Double.isNaN(min)) {
      return Double.NaN;
    }
    if (limit < min || limit >= max) {
      return limit < min ? 0 : 1;
    }
    return (double) counts.countUpTo(limit) / (double) count();
  }

  /**
   * Gives what one window with the numbers of both would give: the same buckets, count, min and
   * max, and the sum within rounding. Where the accuracies differ, it takes the coarser.
   *
   * @param other the other distribution
   * @return the distribution of both sets of numbers
   * @throws ArithmeticException if the count would not fit a {@code long}
   */
  public Distribution merge(Distribution other) {
    Summary figures = figures().merge(notNull(other, "other").figures());
    return new Distribution(
        Math.max(relativeError, other.relativeError), figures, counts.merge(other.counts));
  }

  /**
   * The buckets that are not empty, for a histogram. A NaN is in none of them.
   *
   * @return an immutable list, in ascending order
   */
  public List<Bucket> buckets() {
    Buckets scale = counts.buckets();
    List<Bucket> buckets = new ArrayList<>();
    counts.forEach(
        (bucket, count) -> {
          if (bucket != scale.ofNaN()) {
            buckets.add(new Bucket(scale.lowerBound(bucket), scale.upperBound(bucket), count));
          }
        });
    return Collections.unmodifiableList(buckets);
  }

  /**
   * Writes it in a format with a version and a checksum, which every later release reads.
   *
   * @return about 60 bytes, and two or three for each bucket
   */
  public byte[] toBytes() {
    return Envelope.DISTRIBUTION.write(
        out -> {
          DoubleStream.of(relativeError, sum, mean, min, max).forEachOrdered(out::number);
          counts.write(out);
        });
  }

  /** Whether the other has the same accuracy, buckets and figures. */
  @Override
  public boolean equals(@Nullable Object object) {
    return object instanceof Distribution other
        && Double.compare(relativeError, other.relativeError) == 0
        && figures().equals(other.figures())
        && counts.equals(other.counts);
  }

  /** A hash of the contents. */
  @Override
  public int hashCode() {
    return Objects.hash(relativeError, figures(), counts);
  }

  /** Describes it for people, by its main figures. */
  @Override
  public String toString() {
    return "Distribution[count="
        + count()
        + ", mean="
        + mean
        + ", min="
        + min
        + ", p50="
        + quantile(0.5)
        + ", p99="
        + quantile(0.99)
        + ", max="
        + max
        + "]";
  }

  /** A summary knows how to merge sums and means. The variance is not kept. */
  private Summary figures() {
    return Summary.of(count(), sum, mean, 0, 0, min, max);
  }

  private static Distribution read(ContentsReader in) {
    double relativeError = in.number();
    in.require(Arguments.isRelativeError(relativeError), "a relative error from 0.0001 to 0.1");
    double sum = in.number();
    double mean = in.number();
    double min = in.number();
    double max = in.number();
    BucketCounts counts = BucketCounts.read(in, Buckets.within(relativeError));
    in.require(counts.hasRange(min, max), "a min and max in the first and last bucket");
    boolean finite = Double.isFinite(min) && Double.isFinite(max);
    in.require(
        !finite || (mean >= min && mean <= max && !Double.isNaN(sum)),
        "a sum and mean of such numbers");
    long count = counts.total();
    return new Distribution(relativeError, Summary.of(count, sum, mean, 0, 0, min, max), counts);
  }
}
