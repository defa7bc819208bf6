package io.github.watermarks.spring.internal.metrics;

import io.github.watermarks.Distribution;
import io.github.watermarks.spring.internal.latency.InFlightWindows;
import io.github.watermarks.spring.internal.latency.SeriesWindows;
import io.github.watermarks.spring.internal.series.SeriesFilter;
import io.github.watermarks.spring.internal.series.SeriesId;
import io.github.watermarks.spring.internal.series.WindowFigures;
import io.github.watermarks.spring.internal.support.Spans;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.Tags;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Says which gauges the starter's own figures make. Times are in seconds, as Micrometer's are. */
record LatencyGauges(SeriesWindows series, InFlightWindows counts, List<Double> quantiles)
    implements GaugeSource {
  @Override
  public Map<GaugeId, Double> gauges() {
    Map<GaugeId, Double> gauges = new HashMap<>();
    for (var row : series.read(SeriesFilter.ALL).rows().entrySet()) {
      SeriesId id = row.getKey();
      Tags own =
          Tags.of(
              id.tags().entrySet().stream()
                  .map(tag -> Tag.of(tag.getKey(), tag.getValue()))
                  .toList());
      row.getValue()
          .forEach((span, figures) -> add(gauges, prefix(id.name()), with(own, span), figures));
    }
    for (InFlightWindows.Count inFlight : counts.read()) {
      String name = prefix(inFlight.name()) + "in.flight";
      gauges.put(new GaugeId(name, Tags.empty(), null), (double) inFlight.now());
      inFlight
          .peak()
          .forEach(
              (span, peak) ->
                  gauges.put(
                      new GaugeId(name + ".peak", with(Tags.empty(), span), null), (double) peak));
    }
    return gauges;
  }

  private void add(Map<GaugeId, Double> gauges, String prefix, Tags tags, WindowFigures figures) {
    Distribution millis = figures.millis();
    gauges.put(new GaugeId(prefix + "count", tags, null), (double) millis.count());
    gauges.put(new GaugeId(prefix + "rate", tags, null), figures.perSecond());
    gauges.put(new GaugeId(prefix + "errors", tags, null), (double) figures.errors());
    gauges.put(new GaugeId(prefix + "cancelled", tags, null), (double) figures.cancelled());
    gauges.put(new GaugeId(prefix + "mean", tags, "seconds"), millis.mean() / 1000);
    gauges.put(new GaugeId(prefix + "max", tags, "seconds"), millis.max() / 1000);
    for (double q : quantiles) {
      gauges.put(
          new GaugeId(prefix + "percentile", tags.and("phi", "" + q), "seconds"),
          millis.quantile(q) / 1000);
    }
  }

  private static String prefix(String observation) {
    return "watermarks." + observation + ".";
  }

  private static Tags with(Tags tags, Duration window) {
    return tags.and("window", Spans.label(window));
  }
}
