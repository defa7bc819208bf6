package io.github.watermarks.spring;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.github.watermarks.spring.internal.alert.Alert;
import io.github.watermarks.spring.internal.alert.Alerts;
import io.github.watermarks.spring.internal.alert.Reason;
import io.github.watermarks.spring.internal.objective.ObjectiveStatus;
import io.github.watermarks.spring.internal.objective.Objectives;
import io.github.watermarks.spring.internal.request.OpenRequests;
import io.github.watermarks.spring.internal.request.Stuck;
import io.github.watermarks.spring.internal.series.SeriesFilter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.observation.Observation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.ApplicationRunner;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationListener;
import reactor.core.scheduler.Schedulers;
import reactor.test.scheduler.VirtualTimeScheduler;

/** Twenty requests a second, against 99% within 300 ms over five minutes. */
@ExtendWith(OutputCaptureExtension.class)
class ObjectivesTest extends Starter {
  private final Random random = new Random(40);
  private final List<ObjectiveEvent> events = new CopyOnWriteArrayList<>();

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
              traffic(context, 15, () -> 10, null);
              clock.advanceTimeBy(ofHours(1));
              assertThat(events).map(ObjectiveEvent::firing).containsExactly(true);

              traffic(context, 2, () -> 10, null);
              assertThat(events).map(ObjectiveEvent::firing).containsExactly(true, false);
            });
  }

  @ParameterizedTest
  @CsvSource({"0, 3", "27, 6", "400, 10"})
  void fewerThanTenBadRequestsFireOnlyIfChanceWouldHardlyGiveThem(int good, int bad) {
    withObjective()
        .run(
            context -> {
              IntStream.range(0, good).forEach(i -> job(context, "a", 0));
              IntStream.range(1, bad).forEach(i -> job(context, "a", 1000));
              clock.advanceTimeBy(ofSeconds(1));
              assertThat(events).isEmpty();

              job(context, "a", 1000);
              clock.advanceTimeBy(ofSeconds(1));
              assertThat(events).hasSize(1);
            });
  }

  @Test
  void aRequestThatHangsIsBadAtOnceAndCountsOnce() {
    withObjective("watermarks.objectives.jobs.tags.uri=/jobs/{id}")
        .run(
            context -> {
              List<Observation> hung =
                  Stream.generate(
                          () ->
                              observation(context, "job", "a")
                                  .lowCardinalityKeyValue("method", "GET")
                                  .lowCardinalityKeyValue("uri", "/jobs/{id}")
                                  .start())
                      .limit(1200)
                      .toList();
              clock.advanceTimeBy(ofSeconds(1));
              assertThat(events)
                  .map(ObjectiveEvent::summary)
                  .containsExactly(
                      "GET /jobs/{id}: 1,200 of 1,200 requests failed or took over 300 ms, and 1% may");

              clock.advanceTimeBy(ofSeconds(40));
              assertThat(context.getBean(OpenRequests.class).stuck(SeriesFilter.ALL))
                  .map(Stuck::count, Stuck::oldestMillis)
                  .containsExactly(tuple(1200L, 41_000L));
              hung.forEach(Observation::stop);
              clock.advanceTimeBy(ofSeconds(1));

              assertThat(status(context).reason())
                  .extracting(Reason::count, Reason::bad)
                  .containsExactly(1200L, 1200L);
              assertThat(context.getBean(OpenRequests.class).stuck(SeriesFilter.ALL)).isEmpty();
            });
  }

  @Test
  void anObservationThatIsNeverStoppedIsLetGo() {
    withObjective()
        .run(
            context -> {
              Observation forgotten = observation(context, "job", "a").start();
              clock.advanceTimeBy(ofSeconds(11));
              assertThat(forgotten.getContext().getName()).isEqualTo("job");
              forgotten = null;

              Service.eventually(
                  () -> {
                    System.gc();
                    clock.advanceTimeBy(ofSeconds(1));
                    assertThat(context.getBean(Latencies.class).inFlight())
                        .allMatch(count -> count.now() == 0);
                  });
            });
  }

  @Test
  void requestsThatCallersGiveUpOnAreBadOnlyWhileMostAre() {
    withObjective()
        .run(
            context -> {
              for (int second = 0; second < 300; second += 5) {
                traffic(context, 4, () -> 10, null);
                traffic(context, 1, () -> 10, new TimeoutException());
              }
              assertThat(events).isEmpty();

              traffic(context, 15, () -> 200, new TimeoutException());
              assertThat(events)
                  .singleElement()
                  .extracting(ObjectiveEvent::summary)
                  .asString()
                  .contains("were cancelled");
            });
  }

  @Test
  void itClearsSoonAfterALargeIncidentAndThatDoesNotFireItAgain() {
    withObjective()
        .run(
            context -> {
              traffic(context, 120, () -> 1, new IOException());
              traffic(context, 28, () -> 10, null);
              assertThat(events).map(ObjectiveEvent::firing).containsExactly(true, false);

              traffic(context, 1, () -> 10, null);
              clock.advanceTimeBy(ofSeconds(60));
              job(context, "a", 1000);
              clock.advanceTimeBy(ofSeconds(1));
              assertThat(events).hasSize(2);
              assertThat(context.getBean(Alerts.class).read())
                  .map(Alert::from, Alert::until)
                  .containsExactly(
                      tuple(
                          events.get(0).since().toEpochMilli(),
                          events.get(1).since().toEpochMilli()));

              clock.advanceTimeBy(ofHours(1));
              assertThat(context.getBean(Alerts.class).read()).isEmpty();
            });
  }

  @Test
  void itGoesOnFiringAfterARestartAndTellsNobodyTwice(@TempDir Path folder) {
    ApplicationContextRunner saving = withObjective("watermarks.state.directory=" + folder);
    saving.run(context -> traffic(context, 30, () -> 1, new IOException()));
    clock.advanceTimeBy(ofMinutes(10));

    saving.run(
        context -> {
          assertThat(status(context))
              .returns(true, ObjectiveStatus::firing)
              .returns(Optional.empty(), ObjectiveStatus::note);
          traffic(context, 10, () -> 1, new IOException());
          assertThat(events).map(ObjectiveEvent::firing).containsExactly(true);
          traffic(context, 30, () -> 10, null);
        });
    saving.run(
        context -> {
          clock.advanceTimeBy(ofSeconds(40));
          job(context, "a", 1000);
          clock.advanceTimeBy(ofSeconds(1));
          assertThat(status(context).reason().bad()).isEqualTo(201);
        });

    assertThat(events).map(ObjectiveEvent::firing).containsExactly(true, false);
  }

  @Test
  void oneThatFiresAndIsTakenOutOfThePropertiesClears(@TempDir Path folder) {
    withObjective("watermarks.state.directory=" + folder)
        .run(context -> traffic(context, 5, () -> 1, new IOException()));

    runner
        .withPropertyValues("watermarks.state.directory=" + folder)
        .run(
            context -> {
              clock.advanceTimeBy(ofSeconds(1));
              assertThat(context.getBean(Alerts.class).read())
                  .singleElement()
                  .returns(false, Alert::isFiring);
            });
  }

  @Test
  void silenceCountsFromWhenTheApplicationIsReady() {
    ApplicationRunner slowStart = arguments -> clock.advanceTimeBy(ofMinutes(5));
    try (var context =
        new SpringApplicationBuilder(WatermarksAutoConfiguration.class)
            .web(WebApplicationType.NONE)
            .listeners((ApplicationListener<ObjectiveEvent>) events::add)
            .initializers(
                starting -> starting.getBeanFactory().registerSingleton("slowStart", slowStart))
            .run("--watermarks.objectives.all.silent-after=30s")) {
      clock.advanceTimeBy(ofSeconds(29));
      assertThat(status(context).firing()).isFalse();
      clock.advanceTimeBy(ofSeconds(1));

      assertThat(events)
          .map(ObjectiveEvent::summary)
          .containsExactly("All routes: no request has ended for 30 s");
    }
  }

  @Test
  void itOutlivesAChangeOfReactorsSchedulers() {
    VirtualTimeScheduler.reset();
    withObjective()
        .run(
            context -> {
              Schedulers.setFactory(new Schedulers.Factory() {});
              IntStream.range(0, 10)
                  .forEach(
                      i ->
                          observation(context, "job", "a").start().error(new IOException()).stop());

              Service.eventually(() -> assertThat(status(context).firing()).isTrue());
            });
  }

  private static ObjectiveStatus status(ApplicationContext context) {
    return context.getBean(Objectives.class).read().get(0);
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
