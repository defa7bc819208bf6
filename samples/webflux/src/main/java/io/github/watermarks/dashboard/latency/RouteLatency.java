package io.github.watermarks.dashboard.latency;

import static io.github.watermarks.dashboard.latency.LatencyFilter.isEventStream;
import static java.util.Objects.requireNonNull;
import static org.springframework.web.reactive.HandlerMapping.BEST_MATCHING_PATTERN_ATTRIBUTE;

import io.github.watermarks.KeyedTracker;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import java.time.Duration;
import java.util.List;
import org.springframework.stereotype.Component;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/** The latency of each route in the last minute, in milliseconds. */
@Component
class RouteLatency implements WebFilter {

  record Figures(double peak, double p50, double p99, double perSecond) {}

  final Window<Object> minute =
      Window.time(Duration.ofMinutes(1)).resolution(Duration.ofSeconds(1));
  final KeyedTracker<String, Double, Figures> routes =
      KeyedTracker.of(
          Watermarks.combine(
              Watermarks.movingSummary(minute),
              Watermarks.approximateQuantiles(minute, List.of(0.5, 0.99), 0.01),
              (all, q) ->
                  new Figures(
                      all.max(),
                      requireNonNull(q.get(0.5)),
                      requireNonNull(q.get(0.99)),
                      all.count() / 60.0)));

  @Override
  public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
    long start = System.nanoTime();
    return chain.filter(exchange).doFinally(signal -> record(exchange, System.nanoTime() - start));
  }

  private void record(ServerWebExchange exchange, long nanos) {
    Object pattern = exchange.getAttribute(BEST_MATCHING_PATTERN_ATTRIBUTE);
    if (pattern != null && !isEventStream(exchange)) {
      routes.store(pattern.toString(), nanos / 1e6);
    }
  }
}
