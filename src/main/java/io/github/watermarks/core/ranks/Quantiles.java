package io.github.watermarks.core.ranks;

import java.util.List;
import java.util.Map;

/** Which quantiles are wanted, and in what form. */
public abstract class Quantiles<R> {

  private final int size;

  private Quantiles(int size) {
    this.size = size;
  }

  /** One quantile, as a number. */
  public static Quantiles<Double> of(double q) {
    return new Quantiles<>(1) {
      @Override
      public Double read(Ranking ranking, long count) {
        return ranking.forQuantile(0).quantile(q, count);
      }
    };
  }

  /** Several distinct quantiles, as an immutable map in this order. */
  public static Quantiles<Map<Double, Double>> of(List<Double> qs) {
    double[] keys = qs.stream().mapToDouble(q -> q).toArray();
    return new Quantiles<>(keys.length) {
      @Override
      public Map<Double, Double> read(Ranking ranking, long count) {
        double[] values = new double[keys.length];
        for (int i = 0; i < keys.length; i++) {
          values[i] = ranking.forQuantile(i).quantile(keys[i], count);
        }
        return new QuantileMap(keys, values);
      }
    };
  }

  public final int size() {
    return size;
  }

  public abstract R read(Ranking ranking, long count);

  /** The result while a NaN is in the window. */
  public final R ofNaN() {
    return read(rank -> Double.NaN, 1);
  }
}
