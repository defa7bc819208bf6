package io.github.watermarks.spring.internal.fleet;

import io.github.watermarks.spring.internal.latency.SeriesFilter;
import io.github.watermarks.spring.internal.latency.SeriesTable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import reactor.core.publisher.Mono;

/** Merges the peers' figures with this instance's. */
public final class FleetSurvey {
  /** The series of all instances together, and who is in. */
  public record Result(
      SeriesTable series, List<InstanceObjective> objectives, List<PeerStatus> peers) {}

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
    List<InstanceObjective> objectives = new ArrayList<>(InstanceObjective.allOf(totals));
    return rounds
        .askAll(
            question,
            totals,
            (url, reply) -> {
              totals.series().addAll(reply.series());
              objectives.addAll(InstanceObjective.allOf(reply));
            })
        .map(peers -> new Result(totals.series(), objectives, peers));
  }
}
