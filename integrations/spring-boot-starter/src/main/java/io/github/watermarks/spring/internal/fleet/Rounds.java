package io.github.watermarks.spring.internal.fleet;

import io.github.watermarks.spring.internal.support.Workers;
import java.net.URI;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;

/** Asks all listed peers side by side. No thread waits for an answer. */
public final class Rounds implements AutoCloseable {
  private static final int THREADS = 32;

  /** Hears of each reply that can be merged, one at a time, and once for each instance. */
  @FunctionalInterface
  interface Listener {
    void onReply(URI url, PeerReply reply);
  }

  private final Scheduler workers = Workers.start("fleet", THREADS);
  private final PeerLog log = new PeerLog();
  private final Peers peers;
  private final PeerClient client;
  private final Duration patience;

  Rounds(Peers peers, FleetProperties settings) {
    this.peers = peers;
    this.client = new PeerClient(peers, settings, workers);
    this.patience = settings.patience();
  }

  /**
   * Lets callers that overlap and want the same share one piece of work. It is never kept for a
   * later one.
   */
  <Q, R> Function<Q, Mono<R>> shared(Function<Q, Mono<R>> work) {
    Map<Q, Mono<R>> underWay = new ConcurrentHashMap<>();
    Function<Q, Mono<R>> start =
        query ->
            Mono.defer(() -> work.apply(query))
                .subscribeOn(workers)
                .doOnTerminate(() -> underWay.remove(query))
                .cache();
    return query -> Mono.defer(() -> underWay.computeIfAbsent(query, start));
  }

  /** {@code own} is this instance's reply, which the listener does not get again. */
  Mono<List<PeerStatus>> askAll(Question question, PeerReply own, Listener listener) {
    Set<UUID> heard = new HashSet<>(Set.of(own.instance()));
    Listener once =
        (url, reply) -> {
          synchronized (heard) {
            if (heard.add(reply.instance())) {
              listener.onReply(url, reply);
            }
          }
        };
    return Mono.fromCallable(peers.urls())
        .subscribeOn(workers)
        .timeout(patience)
        .flatMapIterable(urls -> urls)
        .flatMapSequential(url -> ask(url, question, own.windows(), once), Integer.MAX_VALUE)
        .collectList()
        .onErrorResume(
            failure ->
                Mono.just(List.of(PeerStatus.failed("FleetPeers", client.describe(failure)))))
        .publishOn(workers)
        .doOnNext(log::note);
  }

  Mono<PeerStatus> ask(URI url, Question question, List<Duration> windows, Listener listener) {
    String shown = PeerUrls.withoutSecrets(url);
    return client
        .ask(url, question)
        .map(
            reply -> {
              PeerStatus status = PeerStatus.of(shown, reply, windows);
              if (status.merged()) {
                listener.onReply(url, reply);
              }
              return status;
            })
        .onErrorResume(failure -> Mono.just(PeerStatus.failed(shown, client.describe(failure))));
  }

  @Override
  public void close() {
    workers.dispose();
  }
}
