package io.github.watermarks.internal.statistic.quantile;

import java.util.AbstractMap;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An immutable map over two arrays, since one is made for each result. */
final class QuantileMap extends AbstractMap<Double, Double> {

  private final double[] keys;
  private final double[] values;

  QuantileMap(double[] keys, double[] values) {
    this.keys = keys;
    this.values = values;
  }

  @Override
  public int size() {
    return keys.length;
  }

  @Override
  public @Nullable Double get(@Nullable Object key) {
    for (int i = 0; i < keys.length; i++) {
      if (key instanceof Double q && Double.compare(q, keys[i]) == 0) {
        return values[i];
      }
    }
    return null;
  }

  @Override
  public Set<Entry<Double, Double>> entrySet() {
    Set<Entry<Double, Double>> entries = new LinkedHashSet<>();
    for (int i = 0; i < keys.length; i++) {
      entries.add(Map.entry(keys[i], values[i]));
    }
    return Collections.unmodifiableSet(entries);
  }
}
