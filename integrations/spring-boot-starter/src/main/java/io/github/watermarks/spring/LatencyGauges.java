package io.github.watermarks.spring;

import io.github.watermarks.Distribution;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.Tags;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Says which gauges the starter's own figures make. Times are in seconds, as Micrometer's are. */
record LatencyGauges(Latencies latencies, List<Double> quantiles) {

  Map<TrackerGauges.Id, Double> read() {
    Map<TrackerGauges.Id, Double> gauges = new HashMap<>();
    for (Latencies.Series series : latencies.series()) {
      Tags own =
          Tags.of(
              series.tags().entrySet().stream()
                  .map(tag -> Tag.of(tag.getKey(), tag.getValue()))
                  .toList());
      series
          .windows()
          .forEach((span, figures) -> add(gauges, prefix(series.name()), with(own, span), figures));
    }
    for (Latencies.InFlight inFlight : latencies.inFlight()) {
      String name = prefix(inFlight.name()) + "in.flight";
      gauges.put(new TrackerGauges.Id(name, Tags.empty(), null), (double) inFlight.now());
      inFlight
          .peak()
          .forEach(
              (span, peak) ->
                  gauges.put(
                      new TrackerGauges.Id(name + ".peak", with(Tags.empty(), span), null),
                      (double) peak));
    }
    return gauges;
  }

  private void add(
      Map<TrackerGauges.Id, Double> gauges, String prefix, Tags tags, Latencies.Figures figures) {
    Distribution millis = figures.millis();
    gauges.put(new TrackerGauges.Id(prefix + "count", tags, null), (double) millis.count());
    gauges.put(new TrackerGauges.Id(prefix + "rate", tags, null), figures.perSecond());
    gauges.put(new TrackerGauges.Id(prefix + "errors", tags, null), (double) figures.errors());
    gauges.put(new TrackerGauges.Id(prefix + "mean", tags, "seconds"), millis.mean() / 1000);
    gauges.put(new TrackerGauges.Id(prefix + "max", tags, "seconds"), millis.max() / 1000);
    for (double q : quantiles) {
      gauges.put(
          new TrackerGauges.Id(prefix + "percentile", tags.and("phi", "" + q), "seconds"),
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
