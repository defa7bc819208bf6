package io.github.watermarks.spring;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.watermarks.KeyedHighWaterMark;
import io.github.watermarks.Window;
import io.github.watermarks.spring.internal.request.LatencyHandler;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.observation.ObservationRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.security.autoconfigure.actuate.web.reactive.EndpointRequest;
import org.springframework.context.annotation.Bean;
import org.springframework.context.event.EventListener;
import org.springframework.core.env.Environment;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.web.client.RestClient;
import reactor.core.observability.micrometer.Micrometer;
import reactor.core.publisher.Mono;

/** The code in the starter's pages of the docs. */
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

      for (String path : List.of("", "/fleet", "/detail", "/ui", "/ui/page.js", "/peer/2")) {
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
      assertThat(
              client
                  .get()
                  .uri("/ui")
                  .headers(headers -> headers.setBasicAuth("peer", "secret"))
                  .retrieve()
                  .body(String.class))
          .contains("Content-Security-Policy");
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
    void aWholeMonoIsObservedWithItsFailuresAndTimeouts() {
      runner
          .withPropertyValues("watermarks.observations=prices")
          .run(
              context -> {
                ObservationRegistry registry = ObservationRegistry.create();
                registry
                    .observationConfig()
                    .observationHandler(context.getBean(LatencyHandler.class));
                Mono<String> slowBody = Mono.just("9.99").delayElement(ofMillis(500));
                for (Mono<String> call :
                    List.of(
                        slowBody,
                        slowBody.then(Mono.<String>error(new IOException())),
                        Mono.<String>never())) {
                  Mono<String> observed = call.name("prices").tap(Micrometer.observation(registry));

                  observed.timeout(ofSeconds(2)).onErrorComplete().subscribe();
                }
                clock.advanceTimeBy(ofSeconds(2));

                assertThat(series(context)).hasSize(1);
                Latencies.Figures figures = series(context).get(0).windows().get(ofMinutes(1));
                assertThat(figures.millis().sum()).isEqualTo(3000);
                assertThat(figures.errors()).isOne();
                assertThat(
                        context
                            .getBean(Latencies.class)
                            .cancelled("prices", Map.of(), ofMinutes(1)))
                    .isOne();
              });
    }

    @Test
    void aListenerHearsOfAnObjective() {
      runner
          .withBean(OnCall.class)
          .withPropertyValues(
              "watermarks.objectives.jobs.name=job",
              "watermarks.objectives.jobs.silent-after=1m",
              "watermarks.instance-name=shop-2")
          .run(
              context -> {
                clock.advanceTimeBy(ofSeconds(61));
                assertThat(context.getBean(OnCall.class).pager)
                    .containsExactly("jobs is firing on shop-2");
              });
    }

    static class OnCall {
      final List<String> pager = new ArrayList<>();

      @EventListener
      void onObjective(ObjectiveEvent event) {
        if (event.firing()) {
          pager.add(event.id() + " is firing on " + event.instanceName());
        }
      }
    }
  }
}
