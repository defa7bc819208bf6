package io.github.watermarks.spring.internal.metrics;

import java.util.Map;

/** Gives the gauges that there are just now. The starter shows those of each such bean. */
@FunctionalInterface
public interface GaugeSource {
  Map<GaugeId, Double> gauges();
}
