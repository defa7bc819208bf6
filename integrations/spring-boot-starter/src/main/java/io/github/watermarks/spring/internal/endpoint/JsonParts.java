package io.github.watermarks.spring.internal.endpoint;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.Distribution;
import io.github.watermarks.spring.internal.fleet.PeerReply;
import io.github.watermarks.spring.internal.history.Trail;
import io.github.watermarks.spring.internal.latency.InFlightWindows;
import io.github.watermarks.spring.internal.series.SeriesId;
import io.github.watermarks.spring.internal.series.SeriesTable;
import io.github.watermarks.spring.internal.series.WindowFigures;
import io.github.watermarks.spring.internal.slowest.SlowRequest;
import io.github.watermarks.spring.internal.support.Spans;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Turns figures into the parts of an answer. */
final class JsonParts {
  private final List<Double> quantiles;
  private final Map<Double, String> labels = new HashMap<>();

  JsonParts(List<Double> quantiles) {
    this.quantiles = quantiles;
    quantiles.forEach(q -> labels.put(q, spell(q)));
  }

  List<Json.Series> series(SeriesTable table) {
    return table.rows().entrySet().stream()
        .map(
            row ->
                new Json.Series(
                    row.getKey().name(),
                    row.getKey().tags(),
                    byLabel(row.getValue(), this::figures)))
        .toList();
  }

  Json.SeriesDetail detail(SeriesId id, List<PeerReply> replies) {
    return new Json.SeriesDetail(
        id.name(),
        id.tags(),
        replies.stream()
            .filter(each -> each.details().containsKey(id))
            .map(each -> detail(id, each.name(), each))
            .toList());
  }

  static Json.InFlight inFlight(InFlightWindows.Count count) {
    return new Json.InFlight(count.name(), count.now(), byLabel(count.peak(), peak -> peak));
  }

  static Json.Name name(SeriesId id) {
    return new Json.Name(id.name(), id.tags());
  }

  private static Json.Slow request(SlowRequest slow, int status, String exception) {
    return new Json.Slow(
        instant(slow.at()),
        slow.millis(),
        slow.outcome(),
        slow.url(),
        slow.traceId(),
        status == 0 ? null : status,
        exception);
  }

  private Json.InstanceDetail detail(SeriesId id, String instanceName, PeerReply reply) {
    var windows =
        byLabel(
            reply.series().rows().getOrDefault(id, Collections.emptySortedMap()), this::figures);
    PeerReply.Details details = requireNonNull(reply.details().get(id));
    return new Json.InstanceDetail(
        instanceName,
        windows,
        details.history().step(),
        details.history().points().stream().map(this::point).toList(),
        details.examples().slowest().stream().map(slow -> request(slow, 0, "")).toList(),
        details.examples().failed().stream()
            .map(failed -> request(failed.request(), failed.status(), failed.exception()))
            .toList());
  }

  private Json.Point point(Trail.Point point) {
    Map<String, Float> values = new LinkedHashMap<>();
    point.quantiles().forEach((q, millis) -> values.put(label(q), millis));
    return new Json.Point(
        instant(point.at()),
        point.window() == 0 ? null : Spans.label(Duration.ofMillis(point.window())),
        point.count(),
        point.errors(),
        point.cancelled(),
        point.max(),
        values);
  }

  private Json.Figures figures(WindowFigures figures) {
    Distribution millis = figures.millis();
    Map<String, Double> values = new LinkedHashMap<>();
    quantiles.forEach(q -> values.put(label(q), millis.quantile(q)));
    return new Json.Figures(
        millis.count(),
        figures.perSecond(),
        figures.errors(),
        figures.cancelled(),
        millis.mean(),
        millis.max(),
        values);
  }

  /** A peer's history may have other quantiles than ours. */
  private String label(double quantile) {
    String known = labels.get(quantile);
    return known == null ? spell(quantile) : known;
  }

  private static String spell(double quantile) {
    return "p"
        + BigDecimal.valueOf(quantile).movePointRight(2).stripTrailingZeros().toPlainString();
  }

  static String instant(long millis) {
    return Instant.ofEpochMilli(millis).toString();
  }

  static <V, J> Map<String, J> byLabel(Map<Duration, V> windows, Function<V, J> toJson) {
    Map<String, J> json = new LinkedHashMap<>();
    windows.forEach((span, value) -> json.put(Spans.label(span), toJson.apply(value)));
    return json;
  }
}
