package io.github.watermarks.spring.internal.fleet;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.spring.internal.support.Frame;
import io.github.watermarks.spring.internal.support.Spans;
import java.io.ByteArrayOutputStream;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.Flow;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.springframework.util.function.SingletonSupplier;
import reactor.adapter.JdkFlowAdapter;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Asks one peer for its own figures, within a time and a size. */
public final class PeerClient {

  public static final String USABLE = "http or https URLs with no user, query or fragment";

  /** What was wrong with an answer, in words for the report. */
  private static final class BadAnswer extends RuntimeException {
    private static final long serialVersionUID = 1;

    BadAnswer(String words) {
      super(words, null, false, false);
    }
  }

  private final FleetProperties settings;

  /** The JDK's, which needs no web stack and is not itself observed. It is made when first used. */
  private final Supplier<HttpClient> http;

  public PeerClient(FleetProperties settings) {
    this.settings = settings;
    this.http =
        SingletonSupplier.of(
            () ->
                HttpClient.newBuilder()
                    .version(HttpClient.Version.HTTP_1_1)
                    .followRedirects(HttpClient.Redirect.NEVER)
                    .connectTimeout(settings.patience().multipliedBy(2))
                    .build());
  }

  public static boolean isUsable(URI url) {
    return ("http".equalsIgnoreCase(url.getScheme()) || "https".equalsIgnoreCase(url.getScheme()))
        && url.getHost() != null
        && url.getRawUserInfo() == null
        && url.getRawQuery() == null
        && url.getRawFragment() == null;
  }

  public static String withoutSecrets(URI url) {
    return url.toString().replaceFirst("[^/]*@", "").replaceFirst("[?#].*", "");
  }

  public Mono<PeerReply> ask(URI url, Peers peers) {
    return Mono.fromCallable(() -> request(url, peers))
        .subscribeOn(Schedulers.boundedElastic())
        .flatMap(
            request ->
                Mono.fromFuture(
                    http.get().sendAsync(request, HttpResponse.BodyHandlers.ofPublisher())))
        .flatMap(this::body)
        .timeout(settings.patience())
        .map(PeerClient::parse);
  }

  /** It quotes nothing that a peer sent, and no message that could hold a header. */
  public String describe(Throwable failure) {
    if (failure instanceof BadAnswer) {
      return requireNonNull(failure.getMessage());
    }
    if (failure instanceof TimeoutException) {
      return "no answer in " + Spans.label(settings.patience());
    }
    return failure instanceof ConnectException
        ? "no connection"
        : "failed with " + failure.getClass().getSimpleName();
  }

  private static HttpRequest request(URI url, Peers peers) {
    if (!isUsable(url)) {
      throw new BadAnswer("peers must be " + USABLE);
    }
    String path = "/" + PeerReply.PATH + "/" + Frame.VERSION;
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(url.toString().replaceFirst("/*$", path)));
    peers.headers().apply(url).forEach(request::header);
    return request.build();
  }

  private Mono<byte[]> body(HttpResponse<Flow.Publisher<List<ByteBuffer>>> response) {
    Flux<List<ByteBuffer>> chunks = JdkFlowAdapter.flowPublisherToFlux(response.body());
    if (response.statusCode() != 200) {
      // Cancelling the body frees the connection.
      chunks.subscribe(chunk -> {}, failure -> {}).dispose();
      return Mono.error(new BadAnswer("answered with the status " + response.statusCode()));
    }
    return chunks
        .concatMapIterable(chunk -> chunk)
        .collect(ByteArrayOutputStream::new, this::append)
        .map(ByteArrayOutputStream::toByteArray);
  }

  private void append(ByteArrayOutputStream body, ByteBuffer chunk) {
    if (body.size() + (long) chunk.remaining() > settings.maxReply().toBytes()) {
      throw new BadAnswer(
          "answered with more than "
              + settings.maxReply().toBytes()
              + " bytes (watermarks.fleet.max-reply)");
    }
    byte[] bytes = new byte[chunk.remaining()];
    chunk.get(bytes);
    body.writeBytes(bytes);
  }

  private static PeerReply parse(byte[] body) {
    try {
      return PeerReply.fromBytes(body);
    } catch (IllegalArgumentException refusal) {
      throw new BadAnswer("unreadable answer: " + refusal.getMessage());
    }
  }
}
