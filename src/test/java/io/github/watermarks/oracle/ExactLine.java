package io.github.watermarks.oracle;

import static java.math.MathContext.DECIMAL128;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.watermarks.Regression;
import java.math.BigDecimal;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Holds a regression to the documented accuracy, against exact arithmetic. */
final class ExactLine {
  private static final double TOLERANCE = 1e-10;

  private ExactLine() {}

  static boolean hasResult(List<Double> xs) {
    return xs.size() > 1 && xs.stream().anyMatch(x -> x - xs.get(0) != 0);
  }

  /** The x are in units of which {@code perUnit} make 1. */
  static void assertLine(Regression actual, List<Double> xs, List<Double> ys, double perUnit) {
    assertThat(actual.count()).isEqualTo(xs.size());
    if (!Stream.concat(xs.stream(), ys.stream()).allMatch(Double::isFinite)) {
      assertThat(
              List.of(
                  actual.slope(), actual.intercept(), actual.correlation(), actual.covariance()))
          .containsOnly(Double.NaN);
      return;
    }
    List<BigDecimal> x = xs.stream().map(BigDecimal::new).toList();
    List<BigDecimal> y = ys.stream().map(BigDecimal::new).toList();
    BigDecimal n = BigDecimal.valueOf(x.size());
    BigDecimal sumX = sum(x);
    BigDecimal sumY = sum(y);
    // The centred sums of products, times the count.
    BigDecimal xx = products(x, x).multiply(n).subtract(sumX.multiply(sumX));
    BigDecimal xy = products(x, y).multiply(n).subtract(sumX.multiply(sumY));
    BigDecimal yy = products(y, y).multiply(n).subtract(sumY.multiply(sumY));
    BigDecimal slope = xy.divide(xx, DECIMAL128);
    double intercept = sumY.subtract(slope.multiply(sumX)).divide(n, DECIMAL128).doubleValue();
    double stdevX = Math.sqrt(xx.doubleValue()) / x.size();
    double stdevY = Math.sqrt(yy.doubleValue()) / x.size();
    double covariance = xy.doubleValue() / x.size() / (x.size() - 1);
    double level =
        Math.abs(sumY.doubleValue() / x.size())
            + stdevY * (1 + Math.abs(sumX.doubleValue() / x.size()) / stdevX);

    assertThat(actual.slope() / perUnit)
        .isCloseTo(slope.doubleValue(), within(TOLERANCE * stdevY / stdevX));
    assertThat(actual.covariance() * perUnit)
        .isCloseTo(covariance, within(TOLERANCE * stdevX * stdevY));
    assertThat(actual.intercept()).isCloseTo(intercept, within(TOLERANCE * level));
    if (stdevY == 0) {
      assertThat(actual.correlation()).isNaN();
    } else {
      assertThat(actual.correlation())
          .isBetween(-1.0, 1.0)
          .isCloseTo(slope.doubleValue() * stdevX / stdevY, within(TOLERANCE));
    }
  }

  private static BigDecimal products(List<BigDecimal> a, List<BigDecimal> b) {
    return sum(IntStream.range(0, a.size()).mapToObj(i -> a.get(i).multiply(b.get(i))).toList());
  }

  private static BigDecimal sum(List<BigDecimal> numbers) {
    return numbers.stream().reduce(BigDecimal.ZERO, BigDecimal::add);
  }
}
