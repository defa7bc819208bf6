package io.github.watermarks.oracle;

import static java.math.BigDecimal.ZERO;
import static java.math.MathContext.DECIMAL128;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.watermarks.Distribution;
import io.github.watermarks.Summary;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;

/** Holds results to the documented accuracy, against exact arithmetic. */
final class Exact {

  private Exact() {}

  static void assertSummary(Summary actual, List<Double> values) {
    double min = values.stream().reduce(Math::min).orElseThrow();
    double max = values.stream().reduce(Math::max).orElseThrow();
    assertThat(actual.count()).isEqualTo(values.size());
    assertIdentical(actual.min(), min);
    assertIdentical(actual.max(), max);
    assertIdentical(actual.range(), max - min);
    assertIdentical(actual.midrange(), (min + max) / 2);
    if (!Double.isInfinite(actual.variance())) {
      assertIdentical(actual.stdev(), Math.sqrt(actual.variance()));
    }
    if (!allFinite(values)) {
      double sum = values.stream().reduce(0.0, Double::sum);
      assertIdentical(actual.sum(), sum);
      assertIdentical(actual.mean(), sum);
      assertThat(actual.variance()).isNaN();
      return;
    }
    BigDecimal n = BigDecimal.valueOf(values.size());
    BigDecimal exactSum = values.stream().map(BigDecimal::new).reduce(ZERO, BigDecimal::add);
    double sum = exactSum.doubleValue();
    double mean = exactSum.divide(n, DECIMAL128).doubleValue();
    double slack = 1e-27 * values.stream().mapToDouble(Math::abs).sum();
    assertThat(actual.sum()).isCloseTo(sum, within(4 * Math.ulp(sum) + slack));
    if (Double.compare(min, max) == 0) {
      assertIdentical(actual.mean(), min);
      assertIdentical(actual.variance(), 0);
      return;
    }
    double variance =
        squares(values)
            .multiply(n)
            .subtract(exactSum.pow(2))
            .divide(n.multiply(n.subtract(BigDecimal.ONE)), DECIMAL128)
            .doubleValue();
    assertThat(actual.mean()).isCloseTo(mean, within(4 * Math.ulp(mean) + slack));
    assertThat(actual.variance()).isCloseTo(variance, within(1e-10 * variance));
  }

  static void assertSumOfSquares(double actual, List<Double> values) {
    if (allFinite(values)) {
      double expected = squares(values).doubleValue();
      assertThat(actual).isCloseTo(expected, within(1e-13 * expected));
    } else {
      assertIdentical(actual, values.stream().reduce(0.0, (sum, x) -> sum + x * x));
    }
  }

  static void assertQuantile(double actual, double q, List<Double> values) {
    double[] sorted = sort(values);
    double rank = rank(q, sorted);
    double low = sorted[(int) Math.floor(rank)];
    double high = sorted[(int) Math.ceil(rank)];
    if (Double.isNaN(sorted[sorted.length - 1])) {
      assertThat(actual).isNaN();
    } else if (Double.compare(low, high) == 0) {
      assertIdentical(actual, low);
    } else if (!allFinite(List.of(low, high))) {
      assertIdentical(actual, low + high);
    } else {
      BigDecimal gap = new BigDecimal(high).subtract(new BigDecimal(low));
      double expected =
          gap.multiply(new BigDecimal(rank % 1)).add(new BigDecimal(low)).doubleValue();
      double scale = Math.max(Math.abs(low), Math.abs(high));
      assertThat(actual)
          .isCloseTo(expected, within(4 * Math.ulp(scale) + Math.ulp(rank) * gap.doubleValue()))
          .isBetween(low, high);
    }
  }

  static void assertApproximate(double actual, double q, double error, List<Double> values) {
    double[] sorted = sort(values);
    double rank = rank(q, sorted);
    double low = sorted[(int) Math.floor(rank)];
    double high = sorted[(int) Math.ceil(rank)];
    double max = sorted[sorted.length - 1];
    if (q == 0 || q == 1 || !allFinite(List.of(low, high)) || Double.isNaN(max)) {
      assertQuantile(actual, q, values);
      return;
    }
    double share = rank % 1;
    double slack = (error + 1e-9) * (Math.abs(low) * (1 - share) + Math.abs(high) * share);
    assertThat(actual)
        .isCloseTo(low * (1 - share) + high * share, within(slack))
        .isBetween(sorted[0] - Double.MIN_VALUE, max + Double.MIN_VALUE);
  }

  static void assertDistribution(Distribution actual, List<Double> values) {
    Distribution atOnce = Distribution.of(0.01, values.stream().mapToDouble(x -> x).toArray());
    assertThat(actual.count()).isEqualTo(values.size());
    assertThat(actual.buckets()).isEqualTo(atOnce.buckets());
    assertRate(actual.sum(), values, 1);
    assertRate(actual.mean(), values, values.size());
    List.of(0.0, 0.9, 1.0).forEach(q -> assertApproximate(actual.quantile(q), q, 0.01, values));
    assertThat(Distribution.fromBytes(actual.toBytes())).isEqualTo(actual);
  }

  static void assertRate(double actual, List<Double> amounts, double seconds) {
    if (!allFinite(amounts)) {
      assertIdentical(actual, amounts.stream().reduce(0.0, Double::sum));
      return;
    }
    double sum = amounts.stream().map(BigDecimal::new).reduce(ZERO, BigDecimal::add).doubleValue();
    double slack = 1e-14 * Math.abs(sum) + 1e-27 * amounts.stream().mapToDouble(Math::abs).sum();
    assertThat(actual).isCloseTo(sum / seconds, within(slack / seconds));
  }

  static void assertRecursiveMean(double actual, List<Double> values) {
    double expected = values.stream().reduce((mean, x) -> 0.75 * mean + 0.25 * x).orElseThrow();
    assertIdentical(actual, expected);
  }

  private static double[] sort(List<Double> values) {
    double[] sorted = values.stream().mapToDouble(x -> x).toArray();
    Arrays.sort(sorted);
    return sorted;
  }

  private static double rank(double q, double[] sorted) {
    return BigDecimal.valueOf(q).multiply(BigDecimal.valueOf(sorted.length - 1L)).doubleValue();
  }

  /** Unlike {@code ==}, this equates NaNs and tells the two zeros apart. */
  private static void assertIdentical(double actual, double expected) {
    assertThat((Object) actual).isEqualTo(expected);
  }

  private static boolean allFinite(List<Double> values) {
    return values.stream().allMatch(Double::isFinite);
  }

  private static BigDecimal squares(List<Double> values) {
    return values.stream().map(x -> new BigDecimal(x).pow(2)).reduce(ZERO, BigDecimal::add);
  }
}
