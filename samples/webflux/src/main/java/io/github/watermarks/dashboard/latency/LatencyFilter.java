package io.github.watermarks.dashboard;

import java.util.List;
import org.springframework.http.MediaType;
import org.springframework.stereotype.Component;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/**
 * Stores the service's own latency. An event stream lasts as long as its client, so it is left out.
 */
@Component
class LatencyFilter implements WebFilter {

  private final Series latency;

  LatencyFilter(SeriesRegistry registry) {
    this.latency = registry.getOrCreate("latency-ms");
  }

  @Override
  public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
    long start = System.nanoTime();
    return chain
        .filter(exchange)
        .doFinally(
            signal -> {
              MediaType type = exchange.getResponse().getHeaders().getContentType();
              if (!MediaType.TEXT_EVENT_STREAM.isCompatibleWith(type)) {
                // A full window skips the reading, rather than fail the request.
                latency.tryStore(List.of((System.nanoTime() - start) / 1e6));
              }
            });
  }
}
