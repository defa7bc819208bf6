package io.github.watermarks.spring;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.watermarks.KeyedHighWaterMark;
import io.github.watermarks.Window;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.net.InetAddress;
import java.net.URI;
import java.time.Duration;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.security.autoconfigure.actuate.web.reactive.EndpointRequest;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.web.client.RestClient;
import reactor.core.publisher.Mono;

/** The code in docs/spring-boot.md. */
class StarterPageTest {

  static class Secured {
    @Bean
    SecurityWebFilterChain operators(ServerHttpSecurity http) {
      return http.securityMatcher(EndpointRequest.to("watermarks"))
          .authorizeExchange(exchanges -> exchanges.anyExchange().hasRole("OPS"))
          .httpBasic(Customizer.withDefaults())
          .build();
    }

    @Bean
    FleetPeers pods(Environment settings) {
      return () -> {
        String port = settings.getRequiredProperty("local.management.port");
        return Arrays.stream(InetAddress.getAllByName(settings.getRequiredProperty("pods.service")))
            .map(InetAddress::getHostAddress)
            .map(ip -> ip.contains(":") ? "[" + ip + "]" : ip)
            .map(host -> URI.create("http://" + host + ":" + port + "/actuator/watermarks"))
            .toList();
      };
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSecuredFleetFindsItsPodsAndGivesThemCredentials(boolean ownPort) {
    try (var context =
        new SpringApplicationBuilder(Service.class, Secured.class)
            .web(WebApplicationType.REACTIVE)
            .properties(
                ownPort
                    ? Map.of(
                        "management.server.port", "0", "management.server.address", "127.0.0.1")
                    : Map.of())
            .run(
                "--secured=true",
                "--pods.service=127.0.0.1",
                "--watermarks.fleet.headers.Authorization=Basic cGVlcjpzZWNyZXQ=",
                "--watermarks.fleet.timeout=1m")) {
      RestClient client =
          RestClient.create(
              "http://127.0.0.1:"
                  + context.getEnvironment().getProperty("local.management.port")
                  + "/actuator/watermarks");

      for (String path : List.of("", "/fleet", "/peer/1")) {
        assertThatThrownBy(() -> client.get().uri(path).retrieve().toBodilessEntity())
            .hasMessageContaining("401");
      }
      assertThat(
              client
                  .get()
                  .uri("/fleet")
                  .headers(headers -> headers.setBasicAuth("peer", "secret"))
                  .retrieve()
                  .body(String.class))
          .contains("\"merged\":true");
    }
  }

  @Nested
  class InVirtualTime extends Starter {

    static class Own {
      @Bean
      KeyedHighWaterMark<String, Long> queuePeaks() {
        return KeyedHighWaterMark.of(Window.time(Duration.ofHours(1)).holding());
      }

      @Bean
      TrackerGauges queueGauges(KeyedHighWaterMark<String, Long> queuePeaks) {
        return TrackerGauges.byKey("queue.peak", "queue", queuePeaks::values, Long::doubleValue);
      }
    }

    @Test
    void aTrackerOfYourOwnBecomesGauges() {
      MeterRegistry registry = new SimpleMeterRegistry();
      KeyedHighWaterMark<String, Long> peaks = new Own().queuePeaks();
      try (TrackerGauges gauges = new Own().queueGauges(peaks);
          TrackerGauges one =
              TrackerGauges.of("mail", () -> peaks.value("mail"), Long::doubleValue)) {
        gauges.bindTo(registry);
        one.bindTo(registry);
        peaks.store("mail", 8L);
        clock.advanceTimeBy(ofSeconds(1));

        assertThat(registry.get("queue.peak").tag("queue", "mail").gauge().value()).isEqualTo(8);
        assertThat(registry.get("mail").gauge().value()).isEqualTo(8);
      }
      assertThat(registry.getMeters()).isEmpty();
    }

    @Test
    void aTimeoutAndAHedgeFollowTheLiveP95() {
      runner
          .withPropertyValues("watermarks.observations=http.client.requests")
          .run(
              context -> {
                Latencies latencies = context.getBean(Latencies.class);
                observation(context, "http.client.requests", "any")
                    .lowCardinalityKeyValue("uri", "/prices/{id}")
                    .observe(() -> clock.advanceTimeBy(ofMillis(200)));
                Iterator<Duration> delays =
                    List.of(ofHours(1), ofHours(1), ofMillis(50)).iterator();
                Mono<String> request =
                    Mono.defer(() -> Mono.just("price").delayElement(delays.next()));

                Duration p95 =
                    latencies
                        .quantile("http.client.requests", Map.of("uri", "/prices/{id}"), 0.95)
                        .orElse(Duration.ofSeconds(1));
                Mono<String> limited = request.timeout(p95.multipliedBy(3).plusMillis(100));
                Mono<String> hedged = Mono.firstWithValue(request, request.delaySubscription(p95));

                CompletableFuture<String> timedOut = limited.toFuture();
                clock.advanceTimeBy(ofMillis(699));
                assertThat(timedOut).isNotDone();
                clock.advanceTimeBy(ofMillis(1));
                assertThat(timedOut).isCompletedExceptionally();

                CompletableFuture<String> rescued = hedged.toFuture();
                clock.advanceTimeBy(ofMillis(249));
                assertThat(rescued).isNotDone();
                clock.advanceTimeBy(ofMillis(1));
                assertThat(rescued).isCompletedWithValue("price");
              });
    }
  }
}
