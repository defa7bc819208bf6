package io.github.watermarks.dashboard.latency;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.spring.WatermarksAutoConfiguration;
import io.micrometer.common.KeyValues;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.micrometer.observation.autoconfigure.ObservationAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import reactor.test.scheduler.VirtualTimeScheduler;

class LatencyTest {

  @Test
  void theRoutesAreTheRowsOfThePage() {
    VirtualTimeScheduler clock = VirtualTimeScheduler.getOrSet();
    try {
      new ApplicationContextRunner()
          .withConfiguration(
              AutoConfigurations.of(
                  WatermarksAutoConfiguration.class, ObservationAutoConfiguration.class))
          .withBean(RoutesController.class)
          .run(
              context -> {
                for (String request :
                    List.of(
                        "GET /orders",
                        "POST /orders",
                        "GET UNKNOWN",
                        "GET /actuator/watermarks/{scope}")) {
                  String[] parts = request.split(" ", 2);
                  Observation.createNotStarted(
                          "http.server.requests", context.getBean(ObservationRegistry.class))
                      .lowCardinalityKeyValues(KeyValues.of("method", parts[0], "uri", parts[1]))
                      .observe(() -> clock.advanceTimeBy(ofMillis(500)));
                }

                assertThat(context.getBean(RoutesController.class).routes())
                    .containsOnlyKeys("GET /orders", "POST /orders", "GET UNKNOWN")
                    .containsEntry("GET /orders", new RoutesController.Route(500, 500, 500, 0.5));
              });
    } finally {
      VirtualTimeScheduler.reset();
    }
  }
}
