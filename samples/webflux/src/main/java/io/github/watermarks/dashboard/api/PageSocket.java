package io.github.watermarks.dashboard.api;

import io.github.watermarks.dashboard.series.SeriesStore;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Component;
import org.springframework.web.cors.CorsConfiguration;
import org.springframework.web.reactive.HandlerMapping;
import org.springframework.web.reactive.handler.SimpleUrlHandlerMapping;
import org.springframework.web.reactive.socket.CloseStatus;
import org.springframework.web.reactive.socket.WebSocketHandler;
import org.springframework.web.reactive.socket.WebSocketSession;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tools.jackson.databind.json.JsonMapper;

/**
 * Sends the page all that it shows of one series. It is a WebSocket because a browser has only six
 * HTTP connections to a host, for all its tabs together.
 */
@Component
class PageSocket implements WebSocketHandler {

  /** The page takes a few missed heartbeats to mean that its figures are stale. */
  private static final Duration HEARTBEAT = Duration.ofSeconds(1);

  private record Message(String type, @Nullable Object data) {}

  private static final Message GONE = new Message("gone", null);

  private final SeriesStore store;
  private final JsonMapper json;

  PageSocket(SeriesStore store, JsonMapper json) {
    this.store = store;
    this.json = json;
  }

  /** With a CORS configuration that allows nothing, only the page's own origin can connect. */
  @Bean
  HandlerMapping pageSocketMapping() {
    SimpleUrlHandlerMapping mapping = new SimpleUrlHandlerMapping(Map.of("/page/live", this), -1);
    mapping.setCorsConfigurations(Map.of("/page/live", new CorsConfiguration()));
    return mapping;
  }

  /** The query is the name of the series. */
  @Override
  public Mono<Void> handle(WebSocketSession session) {
    String name = Objects.requireNonNullElse(session.getHandshakeInfo().getUri().getQuery(), "");
    return session
        .send(messages(name).map(json::writeValueAsString).map(session::textMessage))
        .then(Mono.defer(() -> session.close(CloseStatus.NORMAL)));
  }

  private Flux<Message> messages(String name) {
    if (!store.has(name)) {
      return Flux.just(GONE);
    }
    Flux<Message> highs =
        EventStreams.tenASecond(store.newHighs(name).onBackpressureLatest())
            .map(high -> new Message("newHigh", high));
    Flux<Message> changes =
        EventStreams.tenASecond(Change.flowOf(store, name))
            .map(change -> new Message("change", change))
            .concatWithValues(GONE);
    Flux<Message> heartbeats =
        Flux.interval(HEARTBEAT).onBackpressureDrop().map(tick -> new Message("heartbeat", null));
    return Flux.merge(1, highs, changes, heartbeats).takeUntil(GONE::equals);
  }
}
