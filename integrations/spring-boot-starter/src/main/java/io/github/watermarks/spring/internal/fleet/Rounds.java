package io.github.watermarks.spring.internal.fleet;

import io.github.watermarks.spring.internal.support.Urls;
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
  private final OwnAddress self;

  /** The name that each listed URL last gave, so that one which is down can still be named. */
  private final Map<URI, String> names = new ConcurrentHashMap<>();

  Rounds(
      Peers peers,
      FleetProperties settings,
      Function<Scheduler, PeerClient> clients,
      OwnAddress self) {
    this.peers = peers;
    this.client = clients.apply(workers);
    this.patience = settings.patience();
    this.self = self;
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
    return urls()
        .flatMapIterable(urls -> urls)
        .flatMapSequential(url -> ask(url, question, own.windows(), once), Integer.MAX_VALUE)
        .collectList()
        .onErrorResume(
            failure ->
                Mono.just(List.of(PeerStatus.failed("FleetPeers", client.describe(failure)))))
        .publishOn(workers)
        .doOnNext(log::note);
  }

  Mono<List<URI>> urls() {
    return Mono.fromCallable(peers.urls())
        .subscribeOn(workers)
        .timeout(patience, workers)
        .doOnNext(urls -> names.keySet().retainAll(urls));
  }

  /** This instance is in every result, even if it cannot reach its own address. */
  Mono<PeerStatus> ask(URI url, Question question, List<Duration> windows, Listener listener) {
    String shown = Urls.withoutSecrets(url);
    return client
        .ask(url, question)
        .map(
            reply -> {
              names.put(url, reply.name());
              self.note(url, reply.instance());
              PeerStatus status = PeerStatus.of(shown, reply, windows);
              if (status.merged()) {
                listener.onReply(url, reply);
              }
              return status;
            })
        .onErrorResume(
            failure ->
                Mono.fromSupplier(
                        () ->
                            self.is(url)
                                ? new PeerStatus(shown, self.name(), true, null)
                                : new PeerStatus(
                                    shown, names.get(url), false, client.describe(failure)))
                    .subscribeOn(workers));
  }

  @Override
  public void close() {
    workers.dispose();
  }
}
