package io.github.watermarks.spring;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.github.watermarks.spring.internal.request.LatencyHandler;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import java.util.List;
import java.util.concurrent.Callable;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;
import reactor.test.scheduler.VirtualTimeScheduler;

/** The starter with no server, in virtual time. */
abstract class Starter {

  final VirtualTimeScheduler clock = VirtualTimeScheduler.getOrSet();

  final ApplicationContextRunner runner =
      new ApplicationContextRunner()
          .withConfiguration(AutoConfigurations.of(WatermarksAutoConfiguration.class))
          .withPropertyValues("watermarks.observations=job");

  @AfterEach
  void restoreRealTime() {
    VirtualTimeScheduler.reset();
  }

  static Observation observation(ApplicationContext context, String name, String kind) {
    ObservationRegistry registry = ObservationRegistry.create();
    registry.observationConfig().observationHandler(context.getBean(LatencyHandler.class));
    return Observation.createNotStarted(name, registry).lowCardinalityKeyValue("kind", kind);
  }

  /** Runs a job that takes this long. */
  void job(ApplicationContext context, String kind, long millis) {
    observation(context, "job", kind).observe(() -> clock.advanceTimeBy(ofMillis(millis)));
  }

  /** Moves time on by seconds, with room for the threads that it wakes. */
  void tickUntil(Callable<Boolean> isDone) {
    Awaitility.await()
        .pollInSameThread()
        .pollInterval(ofMillis(5))
        .atMost(Service.PATIENCE)
        .until(
            () -> {
              if (!isDone.call()) {
                clock.advanceTimeBy(ofSeconds(1));
              }
              return isDone.call();
            });
  }

  static List<Latencies.Series> series(ApplicationContext context) {
    return context.getBean(Latencies.class).series();
  }
}
