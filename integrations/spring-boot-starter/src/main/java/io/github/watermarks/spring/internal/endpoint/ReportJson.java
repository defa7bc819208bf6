package io.github.watermarks.spring.internal.endpoint;

import io.github.watermarks.spring.internal.fleet.FleetSurvey;
import io.github.watermarks.spring.internal.latency.InFlightWindows;
import io.github.watermarks.spring.internal.latency.SeriesId;
import io.github.watermarks.spring.internal.latency.SeriesTable;
import io.github.watermarks.spring.internal.latency.WindowFigures;
import io.github.watermarks.spring.internal.support.Spans;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.UUID;
import java.util.function.Function;

/** The endpoint's answers, as maps that Actuator writes as JSON. Times are in milliseconds. */
public final class ReportJson {

  private final Map<String, Double> quantiles = new LinkedHashMap<>();

  public ReportJson(List<Double> wanted) {
    wanted.forEach(
        q ->
            quantiles.put(
                "p" + BigDecimal.valueOf(q).movePointRight(2).stripTrailingZeros().toPlainString(),
                q));
  }

  public Map<String, Object> ofInstance(
      UUID instance, SeriesTable series, List<InFlightWindows.Count> inFlight) {
    Map<String, Object> json = report(instance, series);
    json.put("inFlight", inFlight.stream().map(ReportJson::of).toList());
    return json;
  }

  public Map<String, Object> ofFleet(UUID instance, FleetSurvey.Result fleet) {
    Map<String, Object> json = report(instance, fleet.series());
    json.put("peers", fleet.peers().stream().map(ReportJson::of).toList());
    return json;
  }

  private Map<String, Object> report(UUID instance, SeriesTable series) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("instance", instance.toString());
    json.put("series", series.rows().entrySet().stream().map(this::of).toList());
    return json;
  }

  private Map<String, Object> of(Map.Entry<SeriesId, SortedMap<Duration, WindowFigures>> series) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("name", series.getKey().name());
    json.put("tags", series.getKey().tags());
    json.put("windows", byLabel(series.getValue(), this::of));
    return json;
  }

  private Map<String, Object> of(WindowFigures figures) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("count", figures.millis().count());
    json.put("perSecond", figures.perSecond());
    json.put("errors", figures.errors());
    json.put("mean", figures.millis().mean());
    json.put("max", figures.millis().max());
    quantiles.forEach((label, q) -> json.put(label, figures.millis().quantile(q)));
    return json;
  }

  private static Map<String, Object> of(InFlightWindows.Count inFlight) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("name", inFlight.name());
    json.put("now", inFlight.now());
    json.put("peak", byLabel(inFlight.peak(), peak -> peak));
    return json;
  }

  private static Map<String, Object> of(FleetSurvey.Peer peer) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("url", peer.url());
    json.put("merged", peer.problem() == null);
    if (peer.problem() != null) {
      json.put("problem", peer.problem());
    }
    return json;
  }

  private static <V> Map<String, Object> byLabel(
      Map<Duration, V> windows, Function<V, Object> toJson) {
    Map<String, Object> json = new LinkedHashMap<>();
    windows.forEach((span, value) -> json.put(Spans.label(span), toJson.apply(value)));
    return json;
  }
}
