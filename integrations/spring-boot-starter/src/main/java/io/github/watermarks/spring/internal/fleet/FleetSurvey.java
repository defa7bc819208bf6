package io.github.watermarks.spring.internal.fleet;

import io.github.watermarks.spring.internal.latency.SeriesTable;
import io.github.watermarks.spring.internal.support.Spans;
import java.net.URI;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Asks all peers side by side, and merges their figures with this instance's. */
public final class FleetSurvey {

  private static final Log LOG = LogFactory.getLog(FleetSurvey.class);

  /** What became of one listed URL. With no problem, its instance is in the result, once. */
  public record Peer(String url, @Nullable String problem) {}

  public record Result(SeriesTable series, List<Peer> peers) {}

  private final Supplier<PeerReply> own;
  private final Peers peers;
  private final PeerClient client;
  private final Duration timeout;

  /** Callers that overlap share a round. Its result is never kept for a later one. */
  private final Mono<Result> rounds = Mono.defer(this::round).cacheInvalidateIf(result -> true);

  public FleetSurvey(Supplier<PeerReply> own, Peers peers, FleetProperties settings) {
    this.own = own;
    this.peers = peers;
    this.client = new PeerClient(settings);
    this.timeout = settings.patience();
  }

  public Mono<Result> survey() {
    return rounds;
  }

  private Mono<Result> round() {
    Totals totals = new Totals(own.get());
    return Mono.fromCallable(peers.urls())
        .subscribeOn(Schedulers.boundedElastic())
        .timeout(timeout)
        .flatMapIterable(urls -> urls)
        .flatMapSequential(url -> ask(url, totals), Integer.MAX_VALUE)
        .collectList()
        .doOnError(failure -> LOG.warn("Could not look up the fleet's peers", failure))
        .onErrorResume(
            failure -> Mono.just(List.of(new Peer("FleetPeers", client.describe(failure)))))
        .map(totals::result);
  }

  private Mono<Peer> ask(URI url, Totals totals) {
    String shown = PeerClient.withoutSecrets(url);
    return client
        .ask(url, peers)
        .map(reply -> new Peer(shown, totals.add(reply)))
        .onErrorResume(failure -> Mono.just(new Peer(shown, client.describe(failure))));
  }

  /** Replies are merged as they come, so that a round holds one table and not one for each peer. */
  private static final class Totals {
    private final PeerReply own;
    private final Set<UUID> counted = new HashSet<>();

    Totals(PeerReply own) {
      this.own = own;
      counted.add(own.instance());
    }

    /** Returns the problem, if there is one. */
    synchronized @Nullable String add(PeerReply reply) {
      if (!reply.windows().equals(own.windows())) {
        return "has other windows: "
            + reply.windows().stream().map(Spans::label).collect(Collectors.joining(", "));
      }
      if (counted.add(reply.instance())) {
        own.series().addAll(reply.series());
      }
      return null;
    }

    synchronized Result result(List<Peer> peers) {
      return new Result(own.series(), peers);
    }
  }
}
