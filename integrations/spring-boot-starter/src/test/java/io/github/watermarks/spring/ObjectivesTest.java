package io.github.watermarks.spring;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.spring.internal.objective.Objectives;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.observation.Observation;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationListener;

/** Twenty requests a second, against 99% within 300 ms over five minutes. */
@ExtendWith(OutputCaptureExtension.class)
class ObjectivesTest extends Starter {
  private final Random random = new Random(40);
  private final List<ObjectiveEvent> events = new ArrayList<>();

  @Test
  void itStaysQuietThroughHealthyHoursThatAreJustOnTarget() {
    withObjective()
        .run(
            context -> traffic(context, 3 * 3600, () -> random.nextInt(100) == 0 ? 400 : 10, null));

    assertThat(events).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"hangs", "refused", "slow"})
  void itFiresOnceInAnIncidentAndClearsAfterIt(String incident, CapturedOutput log) {
    withObjective("watermarks.gauges.enabled=true")
        .run(
            context -> {
              MeterRegistry gauges = new SimpleMeterRegistry();
              context.getBean(TrackerGauges.class).bindTo(gauges);
              traffic(context, 300, () -> 10, null);
              switch (incident) {
                case "hangs" -> traffic(context, 240, () -> 900, new TimeoutException());
                case "refused" -> traffic(context, 240, () -> 1, new IOException());
                default -> traffic(context, 240, () -> random.nextInt(20) == 0 ? 900 : 10, null);
              }
              assertThat(
                      gauges.get("watermarks.objective.firing").tag("id", "jobs").gauge().value())
                  .isOne();
              traffic(context, 330, () -> 10, null);
            });

    assertThat(events).map(ObjectiveEvent::firing).containsExactly(true, false);
    assertThat(events.get(0).bad()).isGreaterThan(events.get(0).count() / 50);
    assertThat(events.get(0).instanceName()).isEqualTo("shop-2");
    assertThat(log.getAll()).containsOnlyOnce("The objective jobs is firing");
  }

  @Test
  void silenceNeverClearsItNotEvenAsTheBadRequestsLeaveFirst() {
    withObjective()
        .run(
            context -> {
              traffic(context, 30, () -> 1, new IOException());
              traffic(context, 60, () -> 10, null);
              clock.advanceTimeBy(ofHours(1));
              assertThat(events).map(ObjectiveEvent::firing).containsExactly(true);

              traffic(context, 2, () -> 10, null);
              assertThat(events).map(ObjectiveEvent::firing).containsExactly(true, false);
            });
  }

  @Test
  void nineBadRequestsAreTooFew() {
    withObjective()
        .run(
            context -> {
              IntStream.range(0, 9).forEach(i -> job(context, "a", 1000));
              clock.advanceTimeBy(ofSeconds(1));
              assertThat(events).isEmpty();
              job(context, "a", 1000);
              clock.advanceTimeBy(ofSeconds(1));
              assertThat(events).hasSize(1);
            });
  }

  @Test
  void withSilentAfterItFiresWhenNothingEndsButActuatorsRequests() {
    withObjective("watermarks.objectives.jobs.silent-after=30s")
        .run(
            context -> {
              traffic(context, 10, () -> 10, null);
              for (int second = 0; second < 30; second++) {
                assertThat(events).isEmpty();
                observation(context, "job", "probe")
                    .lowCardinalityKeyValue("uri", "/actuator/health")
                    .start()
                    .stop();
                clock.advanceTimeBy(ofSeconds(1));
              }
              assertThat(events).map(ObjectiveEvent::firing).containsExactly(true);
              assertThat(context.getBean(Objectives.class).read().get(0).note())
                  .contains("no request has ended lately");
            });
  }

  @Test
  void oneThatMatchesNoSeriesSaysSo(CapturedOutput log) {
    withObjective("watermarks.objectives.jobs.tags.kind=misspelt")
        .run(
            context -> {
              traffic(context, 400, () -> 900, null);
              assertThat(context.getBean(Objectives.class).read().get(0).note().orElseThrow())
                  .startsWith("has matched no series");
            });

    assertThat(log.getAll()).containsOnlyOnce("has matched no series");
  }

  @ParameterizedTest
  @CsvSource({
    "within=300, with a unit",
    "target=99, above 0.5",
    "window=5, with a unit",
    "name=other, one of watermarks.observations",
    "tags.status=200, ignored-tags",
    "whithin=1s, unbound"
  })
  void aBadOneFailsTheStart(String property, String words) {
    withObjective("watermarks.objectives.jobs." + property)
        .run(
            context ->
                assertThat(context)
                    .getFailure()
                    .hasStackTraceContaining("watermarks.objectives.jobs.")
                    .hasStackTraceContaining(words));
  }

  private ApplicationContextRunner withObjective(String... settings) {
    return runner
        .withPropertyValues(
            "watermarks.instance-name=shop-2",
            "watermarks.objectives.jobs.name=job",
            "watermarks.objectives.jobs.within=300ms")
        .withPropertyValues(settings)
        .withInitializer(
            context ->
                context.addApplicationListener((ApplicationListener<ObjectiveEvent>) events::add));
  }

  private void traffic(
      ApplicationContext context, int seconds, IntSupplier millis, Throwable failure) {
    for (int i = 0; i < 20 * seconds; i++) {
      Observation job = observation(context, "job", "a").start();
      Runnable end = failure == null ? job::stop : () -> job.error(failure).stop();
      clock.schedule(end, millis.getAsInt(), TimeUnit.MILLISECONDS);
      clock.advanceTimeBy(ofMillis(50));
    }
  }
}
