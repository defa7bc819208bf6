package io.github.watermarks.spring.internal.notify;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.springframework.boot.json.JsonWriter;
import org.springframework.util.function.SingletonSupplier;

/**
 * Posts JSON within a time. It follows no redirect, so the headers reach only the URL that was set.
 */
final class Poster {

  private static final Duration PATIENCE = Duration.ofSeconds(10);

  /**
   * What went wrong, in words that quote neither the URL nor the answer.
   *
   * @param isFinal whether the receiver has refused this very body, so that sending it again is of
   *     no use
   */
  record Problem(String words, boolean isFinal) {}

  private final Map<String, String> headers;

  /** The JDK's, which needs no web stack and is not itself observed. It is made when first used. */
  private final Supplier<HttpClient> http =
      SingletonSupplier.of(
          () ->
              HttpClient.newBuilder()
                  .version(HttpClient.Version.HTTP_1_1)
                  .followRedirects(HttpClient.Redirect.NEVER)
                  .connectTimeout(PATIENCE)
                  .build());

  Poster(Map<String, String> headers) {
    this.headers = headers;
  }

  /** It blocks. Only the status counts, so a body that hangs does not matter. */
  Optional<Problem> post(URI url, Object json) throws InterruptedException {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(url)
            .timeout(PATIENCE)
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofString(JsonWriter.standard().writeToString(json)));
    headers.forEach(request::setHeader);
    try {
      HttpResponse<InputStream> response =
          http.get().send(request.build(), HttpResponse.BodyHandlers.ofInputStream());
      response.body().close();
      int status = response.statusCode();
      return status / 100 == 2
          ? Optional.empty()
          : Optional.of(
              new Problem(
                  "answered with the status " + status,
                  status == 400 || status == 413 || status == 422));
    } catch (IOException | RuntimeException failure) {
      return Optional.of(new Problem("failed with " + failure.getClass().getSimpleName(), false));
    }
  }
}
