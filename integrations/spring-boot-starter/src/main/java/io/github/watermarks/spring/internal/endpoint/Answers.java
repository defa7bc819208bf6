package io.github.watermarks.spring.internal.endpoint;

import io.github.watermarks.Distribution;
import io.github.watermarks.spring.internal.fleet.FleetSurvey;
import io.github.watermarks.spring.internal.fleet.OwnReplies;
import io.github.watermarks.spring.internal.fleet.PeerReply;
import io.github.watermarks.spring.internal.fleet.Question;
import io.github.watermarks.spring.internal.fleet.ReplyFormat;
import io.github.watermarks.spring.internal.latency.InFlightWindows;
import io.github.watermarks.spring.internal.latency.LatencyProperties;
import io.github.watermarks.spring.internal.latency.SeriesFilter;
import io.github.watermarks.spring.internal.latency.SeriesTable;
import io.github.watermarks.spring.internal.latency.WindowFigures;
import io.github.watermarks.spring.internal.support.Spans;
import io.github.watermarks.spring.internal.support.Time;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import reactor.core.publisher.Mono;

/** Turns figures into the endpoint's answers. */
public final class Answers {
  private final Map<String, Double> quantiles = new LinkedHashMap<>();
  private final OwnReplies own;
  private final InFlightWindows inFlight;
  private final Time time;
  private final Function<SeriesFilter, Mono<Json.Fleet>> fleet;

  Answers(
      LatencyProperties properties,
      OwnReplies own,
      InFlightWindows inFlight,
      FleetSurvey survey,
      Time time) {
    properties.quantiles().forEach(q -> quantiles.put(label(q), q));
    this.own = own;
    this.inFlight = inFlight;
    this.time = time;
    this.fleet = survey.presentedBy(this::toFleet);
  }

  public Json.Report report(SeriesFilter filter) {
    PeerReply reply = own.to(new Question(filter));
    return new Json.Report(
        id(),
        name(),
        now(),
        toSeries(reply.series()),
        inFlight.read().stream()
            .filter(count -> filter.matchesName(count.name()))
            .map(
                count ->
                    new Json.InFlight(
                        count.name(), count.now(), byLabel(count.peak(), peak -> peak)))
            .toList());
  }

  public Mono<Json.Fleet> fleet(SeriesFilter filter) {
    return fleet.apply(filter);
  }

  /** Empty for a version that this release does not have. */
  Optional<Supplier<byte[]>> forPeer(String version, Question question) {
    return switch (version) {
      case "1" -> Optional.of(() -> ReplyFormat.toVersion1(own.to(question)));
      case "2" -> Optional.of(() -> ReplyFormat.toVersion2(own.to(question)));
      default -> Optional.empty();
    };
  }

  private Json.Fleet toFleet(FleetSurvey.Result result) {
    return new Json.Fleet(id(), name(), now(), toSeries(result.series()), result.peers());
  }

  private List<Json.Series> toSeries(SeriesTable table) {
    return table.rows().entrySet().stream()
        .map(
            row ->
                new Json.Series(
                    row.getKey().name(),
                    row.getKey().tags(),
                    byLabel(row.getValue(), this::toFigures)))
        .toList();
  }

  private Json.Figures toFigures(WindowFigures figures) {
    Distribution millis = figures.millis();
    Map<String, Double> values = new LinkedHashMap<>();
    quantiles.forEach((label, q) -> values.put(label, millis.quantile(q)));
    return new Json.Figures(
        millis.count(),
        figures.perSecond(),
        figures.errors(),
        figures.cancelled(),
        millis.mean(),
        millis.max(),
        values);
  }

  private String id() {
    return own.instance().id().toString();
  }

  private String name() {
    return own.instance().name();
  }

  private String now() {
    return time.wall().toString();
  }

  private static String label(double quantile) {
    return "p"
        + BigDecimal.valueOf(quantile).movePointRight(2).stripTrailingZeros().toPlainString();
  }

  private static <V, J> Map<String, J> byLabel(Map<Duration, V> windows, Function<V, J> toJson) {
    Map<String, J> json = new LinkedHashMap<>();
    windows.forEach((span, value) -> json.put(Spans.label(span), toJson.apply(value)));
    return json;
  }
}
