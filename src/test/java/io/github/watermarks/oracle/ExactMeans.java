package io.github.watermarks.oracle;

import static java.math.MathContext.DECIMAL128;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/** Holds the weighted means to their documented accuracy, against exact arithmetic. */
final class ExactMeans {

  private record Weighted(double value, double weight) {}

  private ExactMeans() {}

  static void assertDecaying(double actual, List<Oracle.Entry> entries, double halfLife) {
    long newest = entries.get(entries.size() - 1).stamp();
    assertMean(
        actual,
        1e-12,
        entries.stream()
            .map(
                entry ->
                    new Weighted(
                        entry.value(), Math.pow(2, (double) (entry.stamp() - newest) / halfLife)))
            .toList());
  }

  static void assertTimeWeighted(
      double actual, List<Oracle.Entry> timeline, long horizon, long now) {
    List<Weighted> held = new ArrayList<>();
    for (int i = 0; i < timeline.size(); i++) {
      Oracle.Entry entry = timeline.get(i);
      long until = i + 1 < timeline.size() ? timeline.get(i + 1).stamp() : now;
      long ticks = until - Math.max(horizon, entry.stamp());
      if (ticks > 0 || (entry.stamp() > horizon && entry.value().isNaN())) {
        held.add(new Weighted(entry.value(), (double) ticks));
      }
    }
    assertMean(
        actual,
        1e-13,
        held.isEmpty()
            ? List.of(new Weighted(timeline.get(timeline.size() - 1).value(), 1))
            : held);
  }

  private static void assertMean(double actual, double error, List<Weighted> terms) {
    if (!terms.stream().allMatch(term -> Double.isFinite(term.value()))) {
      assertThat((Object) actual)
          .isEqualTo(terms.stream().map(Weighted::value).reduce(0.0, Double::sum));
      return;
    }
    // The tolerance need not be exact.
    double weights = terms.stream().mapToDouble(Weighted::weight).sum();
    double scale =
        terms.stream().mapToDouble(term -> term.weight() / weights * Math.abs(term.value())).sum();
    assertThat(actual).isCloseTo(mean(terms), within(error * scale + 1e-250));
  }

  private static double mean(List<Weighted> terms) {
    BigDecimal sum = BigDecimal.ZERO;
    BigDecimal weights = BigDecimal.ZERO;
    for (Weighted term : terms) {
      BigDecimal weight = new BigDecimal(term.weight(), DECIMAL128);
      sum = sum.add(weight.multiply(new BigDecimal(term.value())), DECIMAL128);
      weights = weights.add(weight, DECIMAL128);
    }
    return sum.divide(weights, DECIMAL128).doubleValue();
  }
}
