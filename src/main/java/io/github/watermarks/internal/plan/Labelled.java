package io.github.watermarks.internal.plan;

import io.github.watermarks.internal.timeline.WindowState;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A statistic for each label, with a result when any has one. */
final class Labelled<T, K, R> extends Composite<T, Map<K, R>> {

  private final List<K> labels;
  private final List<WindowState<T, R>> statistics;

  Labelled(List<K> labels, List<WindowState<T, R>> statistics) {
    super(statistics);
    this.labels = labels;
    this.statistics = statistics;
  }

  @Override
  public @Nullable Map<K, R> result(boolean orZero) {
    Map<K, R> results = new LinkedHashMap<>();
    for (int i = 0; i < labels.size(); i++) {
      R result = statistics.get(i).result(orZero);
      if (result != null) {
        results.put(labels.get(i), result);
      }
    }
    return results.isEmpty() ? null : Collections.unmodifiableMap(results);
  }
}
