package io.github.watermarks.spring.internal.fleet;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.spring.internal.alert.Alert;
import io.github.watermarks.spring.internal.alert.Alerts;
import io.github.watermarks.spring.internal.alert.Reason;
import io.github.watermarks.spring.internal.series.SeriesFilter;
import io.github.watermarks.spring.internal.support.Readiness;
import io.github.watermarks.spring.internal.support.Time;
import java.net.URI;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Fires {@code peer-down} when the next instance in the list has not answered for a minute. So each
 * instance has one watcher, and a fleet asks as many questions as it has instances. One that is not
 * in the list watches all that are.
 */
final class PeerWatch {

  private static final long EVERY_NANOS = TimeUnit.SECONDS.toNanos(10);
  private static final long DOWN_NANOS = TimeUnit.MINUTES.toNanos(1);

  /** No series has this name, so the answer is short. */
  private static final Question PING = Question.ofNames(SeriesFilter.of("-", Map.of()), null);

  private final Rounds rounds;
  private final OwnAddress self;
  private final List<Duration> windows;
  private final Alerts alerts;
  private final Readiness application;
  private final Time time;

  // Only the tick's thread uses these.
  private final Map<String, Long> failingSince = new HashMap<>();
  private @Nullable CompletableFuture<List<PeerStatus>> round;
  private long askedAt;

  PeerWatch(
      Rounds rounds,
      OwnAddress self,
      List<Duration> windows,
      Alerts alerts,
      Readiness application,
      Time time) {
    this.rounds = rounds;
    this.self = self;
    this.windows = windows;
    this.alerts = alerts;
    this.application = application;
    this.time = time;
    this.askedAt = time.nanos();
  }

  void onTick() {
    if (round != null && round.isDone()) {
      // A list that cannot be looked up says nothing of the peers.
      if (!round.isCompletedExceptionally() && application.isRunning()) {
        judge(round.join());
      }
      round = null;
    }
    if (round == null && application.readyFor() > 0 && time.nanos() - askedAt >= EVERY_NANOS) {
      askedAt = time.nanos();
      round =
          rounds
              .urls()
              .flatMapIterable(this::watched)
              .flatMapSequential(
                  url -> rounds.ask(url, PING, windows, (same, reply) -> {}), Integer.MAX_VALUE)
              .collectList()
              .toFuture();
    }
  }

  private List<URI> watched(List<URI> urls) {
    List<Boolean> isOwn = urls.stream().map(self::is).toList();
    int own = isOwn.indexOf(true);
    return own < 0
        ? urls
        : IntStream.range(own, own + urls.size())
            .map(i -> i % urls.size())
            .filter(i -> !isOwn.get(i))
            .limit(1)
            .mapToObj(urls::get)
            .toList();
  }

  /** After a restart it stays as it was, until the peer answers. */
  private void judge(List<PeerStatus> peers) {
    List<PeerStatus> failing = peers.stream().filter(PeerStatus::hasFailed).toList();
    failingSince.keySet().retainAll(failing.stream().map(PeerStatus::url).toList());
    failing.forEach(peer -> failingSince.putIfAbsent(peer.url(), askedAt));
    if (failing.isEmpty()) {
      alerts.set(
          Alert.PEER_DOWN,
          false,
          Reason.of(
              peers.size() == 1
                  ? nameOf(peers.get(0)) + " answers"
                  : "No peer that it watches is down"));
    }
    failing.stream()
        .filter(peer -> askedAt - requireNonNull(failingSince.get(peer.url())) >= DOWN_NANOS)
        .findFirst()
        .ifPresent(
            peer ->
                alerts.set(
                    Alert.PEER_DOWN,
                    true,
                    Reason.of(nameOf(peer) + " has been down for a minute: " + peer.problem())));
  }

  private static String nameOf(PeerStatus peer) {
    return peer.instanceName() == null ? peer.url() : peer.instanceName() + " at " + peer.url();
  }
}
