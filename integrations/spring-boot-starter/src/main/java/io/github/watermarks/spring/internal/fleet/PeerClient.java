package io.github.watermarks.spring.internal.fleet;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.spring.internal.support.Settings;
import io.github.watermarks.spring.internal.support.Spans;
import java.net.ConnectException;
import java.net.URI;
import java.net.UnknownHostException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.util.function.SingletonSupplier;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;
import reactor.core.publisher.Signal;
import reactor.core.scheduler.Scheduler;

/** Asks one peer for its own figures, within a time and a size. */
final class PeerClient {
  private final Peers peers;
  private final Duration patience;
  private final long maxReply;
  private final ShownReplies shown;
  private final Scheduler workers;

  /** The JDK's, which needs no web stack and is not itself observed. It is made when first used. */
  private volatile Supplier<HttpClient> http;

  PeerClient(
      Peers peers,
      FleetProperties settings,
      @Nullable SslBundles bundles,
      ShownReplies shown,
      Scheduler workers) {
    this.peers = peers;
    this.patience = settings.patience();
    this.maxReply = settings.maxReply().toBytes();
    this.shown = shown;
    this.workers = workers;
    String name = settings.sslBundle().strip();
    if (name.isEmpty()) {
      http = clientWith(null);
    } else {
      Settings.require(
          bundles != null && bundles.getBundleNames().contains(name),
          "fleet.ssl-bundle",
          "the name of an SSL bundle",
          name);
      http = clientWith(requireNonNull(bundles).getBundle(name));
      bundles.addBundleUpdateHandler(name, renewed -> http = clientWith(renewed));
    }
  }

  Mono<PeerReply> ask(URI url, Question question) {
    return get(url, ReplyFormat.VERSION + question.toQuery())
        .timeout(patience, workers)
        .publishOn(workers)
        .map(PeerClient::read)
        .map(shown::apply);
  }

  /** It quotes nothing that a peer sent, and no message that could hold a header. */
  String describe(Throwable failure) {
    Throwable cause =
        failure instanceof CompletionException && failure.getCause() != null
            ? failure.getCause()
            : failure;
    if (cause instanceof PeerProblem) {
      return String.valueOf(cause.getMessage());
    }
    if (cause instanceof TimeoutException) {
      return "no answer in " + Spans.label(patience);
    }
    return cause instanceof ConnectException
        ? "no connection"
        : "failed with " + cause.getClass().getSimpleName();
  }

  /** Credentials go to the peer alone: through no proxy, and after no redirect. */
  private Supplier<HttpClient> clientWith(@Nullable SslBundle bundle) {
    return SingletonSupplier.of(
        () -> {
          HttpClient.Builder client =
              HttpClient.newBuilder()
                  .version(HttpClient.Version.HTTP_1_1)
                  .proxy(HttpClient.Builder.NO_PROXY)
                  .followRedirects(HttpClient.Redirect.NEVER)
                  .connectTimeout(patience.multipliedBy(2));
          if (bundle != null) {
            client
                .sslContext(bundle.createSslContext())
                .sslParameters(
                    new SSLParameters(
                        bundle.getOptions().getCiphers(),
                        bundle.getOptions().getEnabledProtocols()));
          }
          return client.build();
        });
  }

  /** Failures travel as signals, since Reactor would log one that comes after a timeout. */
  private Mono<HttpResponse<byte[]>> get(URI url, String version) {
    return Mono.<Signal<HttpResponse<byte[]>>>create(
            sink -> workers.schedule(() -> send(url, version, sink)))
        .dematerialize();
  }

  private void send(URI url, String version, MonoSink<Signal<HttpResponse<byte[]>>> sink) {
    try {
      var exchange =
          http.get()
              .sendAsync(
                  request(url, version),
                  info -> new LimitedBody(info.statusCode() == 200, maxReply));
      sink.onCancel(() -> exchange.cancel(true));
      var unused =
          exchange.whenComplete(
              (response, failure) ->
                  sink.success(failure == null ? Signal.next(response) : Signal.error(failure)));
    } catch (UnknownHostException | RuntimeException failure) {
      sink.success(Signal.error(failure));
    }
  }

  private HttpRequest request(URI url, String version) throws UnknownHostException {
    String flaw = PeerUrls.flawOf(url);
    if (flaw != null) {
      throw new PeerProblem("peers must be " + flaw);
    }
    var request =
        HttpRequest.newBuilder(
            URI.create(PeerUrls.reachable(url) + "/" + ReplyFormat.PATH + "/" + version));
    peers.headers().apply(url).forEach(request::header);
    return request.build();
  }

  /** Reading takes our time, and so is no part of the peer's. */
  private static PeerReply read(HttpResponse<byte[]> response) {
    if (response.statusCode() != 200) {
      throw new PeerProblem("answered with the status " + response.statusCode());
    }
    try {
      return ReplyFormat.read(response.body());
    } catch (IllegalArgumentException refusal) {
      throw new PeerProblem("unreadable answer: " + refusal.getMessage());
    }
  }
}
