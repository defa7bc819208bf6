package io.github.watermarks.spring.internal.fleet;

import static io.github.watermarks.spring.internal.fleet.Question.MOST_DETAILED;

import io.github.watermarks.spring.internal.series.SeriesId;
import java.net.URI;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.Stream;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Gathers a few series from each instance, unmerged. It first asks which series match, and then
 * asks each peer for just those that are shown. They are the first of all, and so the first of its
 * own.
 */
public final class DetailSurvey {
  /**
   * What each instance has of the series that are shown.
   *
   * @param more whether further series match
   * @param replies by the instances' names
   */
  public record Result(
      List<SeriesId> shown,
      boolean more,
      List<PeerReply> replies,
      List<Health.Of> health,
      List<PeerStatus> peers) {}

  private final OwnReplies own;
  private final Rounds rounds;

  DetailSurvey(OwnReplies own, Rounds rounds) {
    this.own = own;
    this.rounds = rounds;
  }

  /** Like {@link FleetSurvey#presentedBy}, by a {@linkplain Question#ofNames question of names}. */
  public <R> Function<Question, Mono<R>> presentedBy(Function<Result, R> presenter) {
    return rounds.shared(question -> new Round(question).run().map(presenter));
  }

  private final class Round {

    private final Question whichMatch;
    private final PeerReply ownNames;
    private final Map<URI, PeerReply> peersNames = new ConcurrentHashMap<>();
    private final List<PeerReply> replies = new CopyOnWriteArrayList<>();

    Round(Question whichMatch) {
      this.whichMatch = whichMatch;
      this.ownNames = own.to(whichMatch);
    }

    Mono<Result> run() {
      return rounds.askAll(whichMatch, ownNames, peersNames::put).flatMap(this::askForDetails);
    }

    private Mono<Result> askForDetails(List<PeerStatus> peers) {
      List<PeerReply> all =
          Stream.concat(Stream.of(ownNames), peersNames.values().stream()).toList();
      List<SeriesId> matching =
          all.stream().flatMap(reply -> reply.names().stream()).distinct().sorted().toList();
      List<SeriesId> shown = matching.subList(0, Math.min(matching.size(), MOST_DETAILED));

      replies.add(
          own.detailsOf(
              ownNames.names().stream().filter(shown::contains).toList(), whichMatch.window()));
      return Flux.fromIterable(peersNames.keySet())
          .flatMap(url -> askForDetails(url, shown), Integer.MAX_VALUE)
          .filter(status -> !status.merged())
          .collectMap(PeerStatus::url)
          .map(
              failed ->
                  new Result(
                      shown,
                      matching.size() > shown.size(),
                      replies.stream().sorted(Comparator.comparing(PeerReply::name)).toList(),
                      all.stream().map(Health.Of::new).toList(),
                      peers.stream()
                          .map(status -> failed.getOrDefault(status.url(), status))
                          .toList()));
    }

    private Mono<PeerStatus> askForDetails(URI url, List<SeriesId> shown) {
      PeerReply names = Objects.requireNonNull(peersNames.get(url));

      int count = (int) names.names().stream().filter(shown::contains).limit(MOST_DETAILED).count();
      return count == 0
          ? Mono.empty()
          : rounds.ask(
              url,
              new Question(whichMatch.filter(), Question.Part.DETAILS, count, whichMatch.window()),
              ownNames.windows(),
              (same, reply) -> replies.add(reply));
    }
  }
}
