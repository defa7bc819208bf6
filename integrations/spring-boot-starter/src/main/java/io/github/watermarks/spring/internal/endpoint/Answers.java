package io.github.watermarks.spring.internal.endpoint;

import io.github.watermarks.spring.internal.fleet.DetailSurvey;
import io.github.watermarks.spring.internal.fleet.FleetSurvey;
import io.github.watermarks.spring.internal.fleet.Health;
import io.github.watermarks.spring.internal.fleet.OwnReplies;
import io.github.watermarks.spring.internal.fleet.PeerReply;
import io.github.watermarks.spring.internal.fleet.Question;
import io.github.watermarks.spring.internal.fleet.ReplyFormat;
import io.github.watermarks.spring.internal.latency.InFlightWindows;
import io.github.watermarks.spring.internal.series.SeriesFilter;
import io.github.watermarks.spring.internal.support.Spans;
import io.github.watermarks.spring.internal.support.Time;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** The endpoint's answers, whichever way it is asked. */
public final class Answers {
  private static final String TOO_MANY =
      "More than "
          + Question.MOST_DETAILED
          + " series match, and these are the first. Narrow them, as in ?name=http.server.requests&tag=uri:/orders&tag=method:GET";

  private final JsonParts json;
  private final OwnReplies own;
  private final InFlightWindows inFlight;
  private final Time time;
  private final Function<SeriesFilter, Mono<Json.Fleet>> fleet;
  private final Function<Question, Mono<Json.Detail>> detail;

  Answers(
      JsonParts json,
      OwnReplies own,
      InFlightWindows inFlight,
      FleetSurvey fleet,
      DetailSurvey detail,
      Time time) {
    this.json = json;
    this.own = own;
    this.inFlight = inFlight;
    this.time = time;
    this.fleet = fleet.presentedBy(this::toFleet);
    this.detail = detail.presentedBy(this::toDetail);
  }

  public Json.Report report(SeriesFilter filter) {
    PeerReply reply = own.to(Question.ofFigures(filter));
    HealthParts health = new HealthParts(List.of(new Health.Of(reply)));
    return new Json.Report(
        id(),
        name(),
        now(),
        windows(),
        health.objectives(),
        health.alerts(),
        health.stuck(),
        health.loopLag(),
        json.series(reply.series()),
        reply.names().stream().sorted().map(JsonParts::name).toList(),
        inFlight.read().stream()
            .filter(count -> filter.matchesName(count.name()))
            .map(JsonParts::inFlight)
            .toList());
  }

  public Mono<Json.Fleet> fleet(SeriesFilter filter) {
    return fleet.apply(filter);
  }

  /** The slowest and the failed requests are those of this window, or else of the longest. */
  public Mono<Json.Detail> detail(SeriesFilter filter, @Nullable Duration window) {
    return detail.apply(Question.ofNames(filter, window));
  }

  List<Duration> spans() {
    return own.series().spans();
  }

  /** Empty for a version that this release does not have. */
  Optional<Supplier<byte[]>> forPeer(String version, Question question) {
    return version.equals(ReplyFormat.VERSION)
        ? Optional.of(() -> ReplyFormat.write(own.to(question)))
        : Optional.empty();
  }

  private Json.Fleet toFleet(FleetSurvey.Result result) {
    HealthParts health = new HealthParts(result.health());
    return new Json.Fleet(
        id(),
        name(),
        now(),
        windows(),
        health.objectives(),
        health.alerts(),
        health.stuck(),
        health.loopLag(),
        json.series(result.series()),
        result.past().stream().map(JsonParts::name).toList(),
        result.peers());
  }

  private Json.Detail toDetail(DetailSurvey.Result result) {
    HealthParts health = new HealthParts(result.health());
    return new Json.Detail(
        id(),
        name(),
        now(),
        windows(),
        health.objectives(),
        health.alerts(),
        health.stuck(),
        health.loopLag(),
        result.shown().stream().map(id -> json.detail(id, result.replies())).toList(),
        result.peers(),
        result.more() ? TOO_MANY : null);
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

  private List<String> windows() {
    return spans().stream().map(Spans::label).toList();
  }
}
