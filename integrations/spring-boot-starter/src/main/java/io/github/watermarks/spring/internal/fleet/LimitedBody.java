package io.github.watermarks.spring.internal.fleet;

import java.io.ByteArrayOutputStream;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import org.jspecify.annotations.Nullable;

/** Reads a body up to a size, which the JDK's own subscribers cannot before Java 25. */
final class LimitedBody implements HttpResponse.BodySubscriber<byte[]> {
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private final CompletableFuture<byte[]> body = new CompletableFuture<>();
  private final boolean wanted;
  private final long limit;
  private Flow.@Nullable Subscription subscription;

  /** A body that is not wanted is empty at once, and frees its connection. */
  LimitedBody(boolean wanted, long limit) {
    this.wanted = wanted;
    this.limit = limit;
  }

  @Override
  public CompletionStage<byte[]> getBody() {
    return body;
  }

  @Override
  public void onSubscribe(Flow.Subscription given) {
    subscription = given;
    if (wanted) {
      given.request(Long.MAX_VALUE);
    } else {
      onComplete();
      given.cancel();
    }
  }

  @Override
  public void onNext(List<ByteBuffer> chunks) {
    for (ByteBuffer chunk : chunks) {
      if (bytes.size() + (long) chunk.remaining() > limit) {
        onError(
            new PeerProblem(
                "answered with more than " + limit + " bytes (watermarks.fleet.max-reply)"));
        Objects.requireNonNull(subscription).cancel();
        return;
      }
      byte[] copy = new byte[chunk.remaining()];
      chunk.get(copy);
      bytes.writeBytes(copy);
    }
  }

  @Override
  public void onError(Throwable failure) {
    body.completeExceptionally(failure);
  }

  @Override
  public void onComplete() {
    body.complete(bytes.toByteArray());
  }
}
