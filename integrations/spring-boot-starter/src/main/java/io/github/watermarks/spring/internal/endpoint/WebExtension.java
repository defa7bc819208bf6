package io.github.watermarks.spring.internal.endpoint;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.github.watermarks.spring.internal.fleet.ReplyFormat;
import io.github.watermarks.spring.internal.series.SeriesFilter;
import io.github.watermarks.spring.internal.support.Workers;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.boot.actuate.endpoint.web.annotation.EndpointWebExtension;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.lang.Nullable;
import org.springframework.util.MimeType;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;

/**
 * {@code /actuator/watermarks} and the paths below it. Each operation gives a {@code Mono}, so that
 * on neither web stack a thread of the application waits for a peer.
 */
@EndpointWebExtension(endpoint = WatermarksEndpoint.class)
@SuppressWarnings("deprecation") // Boot 3 knows an optional parameter only by Spring's Nullable
public final class WebExtension implements AutoCloseable {
  private static final String PAGE = "ui";

  // Apart, so that a crowd of callers keeps no peer waiting.
  private final Scheduler forCallers = Workers.start("reports", 4);
  private final Scheduler forPeers = Workers.start("replies", 4);

  private final PageFiles files = new PageFiles();
  private final Answers answers;
  private final boolean onWebFlux;

  WebExtension(Answers answers, boolean onWebFlux) {
    this.answers = answers;
    this.onWebFlux = onWebFlux;
  }

  @ReadOperation
  public Mono<?> report(@Nullable String name, @Nullable List<String> tag) {
    SeriesFilter filter = Parameters.filter(name, tag);
    return Mono.fromSupplier(() -> answers.report(filter)).subscribeOn(forCallers);
  }

  @ReadOperation
  public @Nullable Mono<?> view(
      @Selector String scope,
      @Nullable String name,
      @Nullable List<String> tag,
      @Nullable String window) {
    return switch (scope) {
      case "fleet" -> answers.fleet(Parameters.filter(name, tag));
      case "detail" ->
          answers.detail(Parameters.filter(name, tag), Parameters.window(window, answers.spans()));
      case PAGE -> file(PageFiles.INDEX_ABOVE);
      default -> notFound();
    };
  }

  /**
   * A file of the page, or {@code /peer/2}. The version is in the path, since releases mix during a
   * deploy.
   */
  @ReadOperation(produces = "application/octet-stream")
  public @Nullable Mono<?> item(
      @Selector String scope,
      @Selector String version,
      @Nullable String name,
      @Nullable List<String> tag,
      @Nullable String part,
      @Nullable Integer first,
      @Nullable String window) {
    if (scope.equals(PAGE)) {
      return file(version);
    }
    Optional<Supplier<byte[]>> reply =
        answers.forPeer(
            version,
            Parameters.question(
                Parameters.filter(name, tag),
                part,
                first,
                Parameters.window(window, answers.spans())));
    return scope.equals(ReplyFormat.PATH) && reply.isPresent()
        ? Mono.fromSupplier(reply.get()).subscribeOn(forPeers)
        : notFound();
  }

  /** Only this kind of selector matches a path that ends with a slash. */
  @ReadOperation
  public @Nullable Mono<?> folder(@Selector(match = Selector.Match.ALL_REMAINING) String... path) {
    return List.of(path).equals(List.of(PAGE)) ? file(PageFiles.INDEX) : notFound();
  }

  @Override
  public void close() {
    forCallers.dispose();
    forPeers.dispose();
  }

  /** On Spring MVC it is Spring that unwraps a Mono, and not Actuator. */
  private Mono<?> file(String name) {
    return Mono.fromSupplier(
            () ->
                files
                    .find(name)
                    .map(WebExtension::toResponse)
                    .orElseGet(
                        () -> new WebEndpointResponse<>(WebEndpointResponse.STATUS_NOT_FOUND)))
        .subscribeOn(forCallers)
        .map(response -> onWebFlux ? response : toEntity(response));
  }

  private static WebEndpointResponse<byte[]> toResponse(PageFiles.File file) {
    return new WebEndpointResponse<>(file.text().getBytes(UTF_8), file.type());
  }

  private static ResponseEntity<byte[]> toEntity(WebEndpointResponse<byte[]> response) {
    var entity = ResponseEntity.status(response.getStatus());
    MimeType type = response.getContentType();
    return (type == null ? entity : entity.contentType(MediaType.asMediaType(type)))
        .body(response.getBody());
  }

  private @Nullable Mono<?> notFound() {
    return onWebFlux ? Mono.empty() : null;
  }
}
