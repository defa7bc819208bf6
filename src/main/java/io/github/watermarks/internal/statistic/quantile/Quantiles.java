package io.github.watermarks.internal.statistic.quantile;

import java.util.List;
import java.util.Map;

/** Which quantiles are wanted, and in what form. */
@FunctionalInterface
public interface Quantiles<R> {

  R read(Ranking ranking, long count);

  /** The result while a NaN is in the window. */
  default R ofNaN() {
    return read(rank -> Double.NaN, 1);
  }

  /** One quantile, as a number. */
  static Quantiles<Double> of(double q) {
    return (ranking, count) -> ranking.quantile(q, count);
  }

  /** Several distinct quantiles, as an immutable map in this order. */
  static Quantiles<Map<Double, Double>> of(List<Double> qs) {
    double[] keys = qs.stream().mapToDouble(q -> q).toArray();
    return (ranking, count) -> {
      double[] values = new double[keys.length];
      for (int i = 0; i < keys.length; i++) {
        values[i] = ranking.quantile(keys[i], count);
      }
      return new QuantileMap(keys, values);
    };
  }
}
