package io.github.watermarks.spring.internal.endpoint;

import io.github.watermarks.spring.internal.fleet.DetailSurvey;
import io.github.watermarks.spring.internal.fleet.FleetSurvey;
import io.github.watermarks.spring.internal.fleet.InstanceObjective;
import io.github.watermarks.spring.internal.fleet.OwnReplies;
import io.github.watermarks.spring.internal.fleet.PeerReply;
import io.github.watermarks.spring.internal.fleet.Question;
import io.github.watermarks.spring.internal.fleet.ReplyFormat;
import io.github.watermarks.spring.internal.latency.InFlightWindows;
import io.github.watermarks.spring.internal.latency.SeriesFilter;
import io.github.watermarks.spring.internal.support.Time;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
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
  private final Function<SeriesFilter, Mono<Json.Detail>> detail;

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
    return new Json.Report(
        id(),
        name(),
        now(),
        JsonParts.objectives(InstanceObjective.allOf(reply)),
        json.series(reply.series()),
        inFlight.read().stream()
            .filter(count -> filter.matchesName(count.name()))
            .map(JsonParts::inFlight)
            .toList());
  }

  public Mono<Json.Fleet> fleet(SeriesFilter filter) {
    return fleet.apply(filter);
  }

  public Mono<Json.Detail> detail(SeriesFilter filter) {
    return detail.apply(filter);
  }

  /** Empty for a version that this release does not have. */
  Optional<Supplier<byte[]>> forPeer(String version, Question question) {
    return version.equals(ReplyFormat.VERSION)
        ? Optional.of(() -> ReplyFormat.write(own.to(question)))
        : Optional.empty();
  }

  private Json.Fleet toFleet(FleetSurvey.Result result) {
    return new Json.Fleet(
        id(),
        name(),
        now(),
        JsonParts.objectives(result.objectives()),
        json.series(result.series()),
        result.peers());
  }

  private Json.Detail toDetail(DetailSurvey.Result result) {
    return new Json.Detail(
        id(),
        name(),
        now(),
        JsonParts.objectives(result.objectives()),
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
}
