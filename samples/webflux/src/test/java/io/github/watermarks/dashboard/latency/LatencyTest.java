package io.github.watermarks.dashboard.latency;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.web.reactive.HandlerMapping.BEST_MATCHING_PATTERN_ATTRIBUTE;

import io.github.watermarks.KeyedTracker;
import io.github.watermarks.dashboard.TestSettings;
import io.github.watermarks.dashboard.series.SeriesStore;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.http.MediaType;
import org.springframework.mock.http.server.reactive.MockServerHttpRequest;
import org.springframework.mock.web.server.MockServerWebExchange;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.test.scheduler.VirtualTimeScheduler;

/** The two filters, and the recipes that build on the figures of each route. */
class LatencyTest {

  private final VirtualTimeScheduler clock = VirtualTimeScheduler.getOrSet();
  private final RouteLatency latency = new RouteLatency();
  private final KeyedTracker<String, Double, RouteLatency.Figures> routes = latency.routes;

  @AfterEach
  void restoreRealTime() {
    VirtualTimeScheduler.reset();
  }

  @Test
  void bothFiltersLeaveEventStreamsOut() {
    SeriesStore store = new SeriesStore(TestSettings.aMinute());

    for (MediaType type : List.of(MediaType.APPLICATION_JSON, MediaType.TEXT_EVENT_STREAM)) {
      MockServerWebExchange exchange =
          MockServerWebExchange.from(MockServerHttpRequest.get("/orders/7"));
      exchange.getResponse().getHeaders().setContentType(type);
      exchange.getAttributes().put(BEST_MATCHING_PATTERN_ATTRIBUTE, "/orders/{id}");
      new LatencyFilter(store)
          .filter(exchange, next -> latency.filter(next, last -> Mono.empty()))
          .block();
    }

    assertThat(store.marks("latency-ms").summary().count()).isOne();
    assertThat(routes.values()).containsOnlyKeys("/orders/{id}");
    assertThat(routes.value("/orders/{id}").orElseThrow().perSecond()).isEqualTo(1 / 60.0);
  }

  @Test
  void gaugesComeAndGoWithTheirRoutes() {
    MeterRegistry registry = new SimpleMeterRegistry();
    routes.store("/orders", 42.0);

    MultiGauge p99 = MultiGauge.builder("route.p99").baseUnit("milliseconds").register(registry);
    Disposable updates =
        Flux.interval(Duration.ofSeconds(5))
            .map(
                tick ->
                    routes.values().entrySet().stream()
                        .map(
                            e ->
                                MultiGauge.Row.of(Tags.of("route", e.getKey()), e.getValue().p99()))
                        .toList())
            .subscribe(rows -> p99.register(rows, true));

    clock.advanceTimeBy(ofSeconds(5));
    assertThat(registry.get("route.p99").tag("route", "/orders").gauge().value()).isEqualTo(42);
    clock.advanceTimeBy(ofMinutes(1));
    assertThat(registry.getMeters()).isEmpty();
    updates.dispose();
  }

  @Test
  void aReportComesEveryFewSeconds() {
    routes.store("/orders", 42.0);

    Flux<Map<String, RouteLatency.Figures>> reports =
        Flux.interval(Duration.ofSeconds(5)).onBackpressureDrop().map(tick -> routes.values());

    List<Integer> sizes = new ArrayList<>();
    reports.subscribe(report -> sizes.add(report.size()));
    clock.advanceTimeBy(ofSeconds(65));
    assertThat(sizes).hasSize(13).startsWith(1).endsWith(0);
  }
}
