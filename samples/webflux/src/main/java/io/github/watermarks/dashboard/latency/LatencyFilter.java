package io.github.watermarks.dashboard.latency;

import static org.springframework.http.MediaType.TEXT_EVENT_STREAM;

import io.github.watermarks.dashboard.series.SeriesStore;
import java.util.List;
import org.springframework.stereotype.Component;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/** Feeds the series of the service's own latency, which leaves streams out. */
@Component
class LatencyFilter implements WebFilter {

  private final SeriesStore store;

  LatencyFilter(SeriesStore store) {
    this.store = store;
  }

  @Override
  public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
    long start = System.nanoTime();
    return chain
        .filter(exchange)
        .doFinally(
            signal -> {
              if (!isStream(exchange)) {
                store.tryStore(SeriesStore.LATENCY, List.of((System.nanoTime() - start) / 1e6));
              }
            });
  }

  /** An event stream or WebSocket lasts as long as its client, so its duration is no latency. */
  private static boolean isStream(ServerWebExchange exchange) {
    return TEXT_EVENT_STREAM.isCompatibleWith(exchange.getResponse().getHeaders().getContentType())
        || "websocket".equalsIgnoreCase(exchange.getRequest().getHeaders().getUpgrade());
  }
}
