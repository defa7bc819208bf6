package io.github.watermarks.spring.internal.fleet;

import io.github.watermarks.spring.internal.series.SeriesFilter;
import io.github.watermarks.spring.internal.series.SeriesId;
import io.github.watermarks.spring.internal.series.SeriesTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import reactor.core.publisher.Mono;

/** Merges the peers' figures with this instance's. */
public final class FleetSurvey {

  /**
   * The series of all instances together, and who is in.
   *
   * @param past those that have nothing but history
   */
  public record Result(
      SeriesTable series, List<SeriesId> past, List<Health.Of> health, List<PeerStatus> peers) {}

  private final Function<Question, PeerReply> own;
  private final Rounds rounds;

  FleetSurvey(Function<Question, PeerReply> own, Rounds rounds) {
    this.own = own;
    this.rounds = rounds;
  }

  /** Gives surveys by their filter. Callers that overlap share a round, and what is made of it. */
  public <R> Function<SeriesFilter, Mono<R>> presentedBy(Function<Result, R> presenter) {
    return rounds.shared(filter -> survey(Question.ofFigures(filter)).map(presenter));
  }

  /** Replies are merged as they come, so that a round holds one table and not one for each peer. */
  private Mono<Result> survey(Question question) {
    PeerReply totals = own.apply(question);
    List<Health.Of> health = new ArrayList<>(List.of(new Health.Of(totals)));
    Set<SeriesId> past = new TreeSet<>(totals.names());
    return rounds
        .askAll(
            question,
            totals,
            (url, reply) -> {
              totals.series().addAll(reply.series());
              past.addAll(reply.names());
              health.add(new Health.Of(reply));
            })
        .map(
            peers ->
                new Result(
                    totals.series(),
                    past.stream().filter(id -> !totals.series().rows().containsKey(id)).toList(),
                    health,
                    peers));
  }
}
