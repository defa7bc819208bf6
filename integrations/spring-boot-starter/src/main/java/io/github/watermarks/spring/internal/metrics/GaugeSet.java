package io.github.watermarks.spring.internal.metrics;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Keeps the gauges of some registries in step with a source. */
public final class GaugeSet {
  private static final Log LOG = LogFactory.getLog(GaugeSet.class);

  private final GaugeSource source;

  /** For each registry, the gauges of each name. */
  private final Map<MeterRegistry, Map<String, MultiGauge>> registered = new HashMap<>();

  private volatile Map<GaugeId, Double> values = Map.of();
  private boolean failing;

  public GaugeSet(GaugeSource source) {
    this.source = source;
  }

  public synchronized void bindTo(MeterRegistry registry) {
    registered.putIfAbsent(registry, new HashMap<>());
    refresh();
  }

  public synchronized void refresh() {
    try {
      values = source.gauges();
      registered.forEach(this::update);
      failing = false;
    } catch (RuntimeException failure) {
      values = Map.of();
      if (!failing) {
        LOG.warn("Could not refresh some gauges, which read NaN until that works again", failure);
      }
      failing = true;
    }
  }

  public synchronized void removeAll() {
    values = Map.of();
    registered.forEach(this::update);
    registered.clear();
  }

  private void update(MeterRegistry registry, Map<String, MultiGauge> gauges) {
    Map<String, List<MultiGauge.Row<?>>> rows = new HashMap<>();
    for (GaugeId id : values.keySet()) {
      gauges.computeIfAbsent(
          id.name(), name -> MultiGauge.builder(name).baseUnit(id.unit()).register(registry));
      rows.computeIfAbsent(id.name(), name -> new ArrayList<>())
          .add(MultiGauge.Row.of(id.tags(), () -> values.getOrDefault(id, Double.NaN)));
    }
    gauges.forEach((name, gauge) -> gauge.register(rows.getOrDefault(name, List.of())));
  }
}
