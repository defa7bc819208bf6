package io.github.watermarks.spring;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.spring.internal.alert.Reason;
import io.github.watermarks.spring.internal.endpoint.Answers;
import io.github.watermarks.spring.internal.endpoint.Json;
import io.github.watermarks.spring.internal.fleet.PeerReply;
import io.github.watermarks.spring.internal.fleet.ReplyFormat;
import io.github.watermarks.spring.internal.history.Trail;
import io.github.watermarks.spring.internal.latency.SeriesWindows;
import io.github.watermarks.spring.internal.objective.ObjectiveStatus;
import io.github.watermarks.spring.internal.series.SeriesFilter;
import io.github.watermarks.spring.internal.series.SeriesId;
import io.github.watermarks.spring.internal.slowest.SlowRequest;
import io.github.watermarks.spring.internal.support.Time;
import io.micrometer.observation.Observation;
import io.micrometer.tracing.handler.TracingObservationHandler.TracingContext;
import io.micrometer.tracing.test.simple.SimpleSpan;
import io.micrometer.tracing.test.simple.SimpleTracer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationContext;
import org.springframework.util.FileSystemUtils;
import reactor.core.Disposable;
import reactor.core.scheduler.Scheduler;

@ExtendWith(OutputCaptureExtension.class)
class HistoryTest extends Starter {
  @TempDir private Path folder;

  @Test
  void itNotesTheShortestWindowEachStepLeavesGapsAndOutlivesTheWindows() {
    exposed("watermarks.windows=12s,1m", "watermarks.history.keep=10m")
        .run(
            context -> {
              job(context, "a", 2000);
              clock.advanceTimeBy(ofSeconds(50));
              observation(context, "job", "a").start().error(new TimeoutException()).stop();
              clock.advanceTimeBy(ofMinutes(5));

              assertThat(series(context)).isEmpty();
              assertThat(context.getBean(Answers.class).fleet(SeriesFilter.ALL).block().past())
                  .containsExactly(new Json.Name("job", Map.of("kind", "a")));
              assertThat(instance(context).history())
                  .containsExactly(
                      new Json.Point(
                          "1970-01-01T00:00:10Z",
                          "12s",
                          1,
                          0,
                          0,
                          2000,
                          Map.of("p50", 2000f, "p95", 2000f, "p99", 2000f)),
                      new Json.Point(
                          "1970-01-01T00:01:00Z",
                          "12s",
                          1,
                          0,
                          1,
                          0,
                          Map.of("p50", 0f, "p95", 0f, "p99", 0f)));
              clock.advanceTimeBy(ofMinutes(5));
              assertThat(instance(context).history()).hasSize(1);
              clock.advanceTimeBy(ofMinutes(1));
              assertThat(detail(context).series()).isEmpty();
            });
  }

  @Test
  void seriesThatComeAndGoLeaveNoMoreHistoriesThanTheLimit() {
    exposed("watermarks.windows=10s", "watermarks.max-series=2")
        .run(
            context -> {
              for (int i = 10; i < 40; i++) {
                job(context, "kind-" + i, 0);
                clock.advanceTimeBy(ofSeconds(30));
              }

              assertThat(detail(context).series())
                  .map(each -> each.tags().get("kind"))
                  .containsExactly("kind-38", "kind-39");
            });
  }

  @Test
  void aSuspendLeavesAGapAndAClockThatGoesBackTakesTheNotesAlong() {
    AtomicLong shift = new AtomicLong(ofDays(9).toMillis());
    Scheduler jumping =
        new Scheduler() {
          @Override
          public long now(TimeUnit unit) {
            return clock.now(unit) + (unit == TimeUnit.NANOSECONDS ? 0 : shift.get());
          }

          @Override
          public Disposable schedule(Runnable task) {
            return clock.schedule(task);
          }

          @Override
          public Worker createWorker() {
            return clock.createWorker();
          }
        };
    exposed()
        .withBean("jumping", Time.class, () -> new Time(jumping), bean -> bean.setPrimary(true))
        .run(
            context -> {
              job(context, "a", 0);
              clock.advanceTimeBy(ofSeconds(20));
              shift.addAndGet(ofMinutes(30).toMillis());
              clock.advanceTimeBy(ofSeconds(10));
              assertThat(instance(context).history())
                  .map(Json.Point::at)
                  .startsWith("1970-01-10T00:00:10Z", "1970-01-10T00:00:20Z")
                  .endsWith("1970-01-10T00:30:30Z");

              shift.addAndGet(ofDays(-3).toMillis());
              clock.advanceTimeBy(ofSeconds(21));
              assertThat(instance(context).history())
                  .map(Json.Point::at)
                  .hasSize(6)
                  .isSorted()
                  .endsWith("1970-01-07T00:30:50Z");
            });
  }

  @Test
  void historyAndTheSlowestSurviveARestartWithAGapAndOtherQuantilesAndWindows() {
    String directory = "watermarks.state.directory=" + folder;
    exposed(directory)
        .run(
            context -> {
              job(context, "a", 2000);
              clock.advanceTimeBy(ofSeconds(8));
            });
    clock.advanceTimeBy(ofSeconds(35));

    exposed(directory, "watermarks.quantiles=0.5,0.9", "watermarks.windows=5m")
        .run(
            context -> {
              clock.advanceTimeBy(ofSeconds(5));
              assertThat(instance(context).history())
                  .map(point -> point.at() + " " + point.window() + point.quantiles().keySet())
                  .containsExactly(
                      "1970-01-01T00:00:10Z 1m[p50]", "1970-01-01T00:00:50Z 5m[p50, p90]");
              assertThat(instance(context).slowest())
                  .map(Json.Slow::millis)
                  .containsExactly(2000.0);
            });
  }

  @Test
  void theSlowestAndTheFailedAreThoseOfTheWindowThatIsAskedFor() {
    exposed("watermarks.windows=1m,5m")
        .run(
            context -> {
              job(context, "a", 9000);
              observation(context, "job", "a").start().error(new IOException("secret")).stop();
              clock.advanceTimeBy(ofMinutes(2));
              IntStream.range(0, 50).forEach(i -> job(context, "a", i % 5));
              job(context, "a", 30);
              for (String status : List.of("500", "404", "503")) {
                observation(context, "job", "a")
                    .lowCardinalityKeyValue("status", status)
                    .observe(() -> clock.advanceTimeBy(ofMillis(1)));
              }
              Json.InstanceDetail lastMinute =
                  context
                      .getBean(Answers.class)
                      .detail(SeriesFilter.ALL, ofMinutes(1))
                      .block()
                      .series()
                      .get(0)
                      .instances()
                      .get(0);

              assertThat(instance(context).slowest())
                  .map(Json.Slow::millis)
                  .containsExactly(9000.0, 30.0, 4.0);
              assertThat(lastMinute.slowest())
                  .map(Json.Slow::millis)
                  .containsExactly(30.0, 4.0, 4.0);
              assertThat(instance(context).failed())
                  .map(each -> each.status() + " " + each.exception())
                  .containsExactly("503 ", "500 ", "null IOException");
              assertThat(lastMinute.failed()).hasSize(2);
              assertThat(detail(context).toString()).doesNotContain("secret");
            });
  }

  @Test
  void aTraceIdIsThereOnlyIfTheTraceIsSampled() {
    exposed()
        .run(
            context -> {
              for (boolean sampled : List.of(true, false)) {
                SimpleSpan span = new SimpleTracer().nextSpan();
                span.context().setTraceId("trace-" + sampled);
                span.context().setSampled(sampled);
                TracingContext tracing = new TracingContext();
                tracing.setSpan(span);
                Observation job = observation(context, "job", "a");
                job.getContext().put(TracingContext.class, tracing);
                job.observe(() -> clock.advanceTimeBy(ofMillis(sampled ? 2 : 1)));
              }

              assertThat(instance(context).slowest())
                  .map(Json.Slow::traceId)
                  .containsExactly("trace-true", "");
            });
  }

  @Test
  void bothCanBeSwitchedOff() {
    exposed("watermarks.slowest=0", "watermarks.history.keep=0s")
        .run(
            context -> {
              job(context, "a", 20_000);
              clock.advanceTimeBy(ofSeconds(20));

              assertThat(instance(context).history()).isEmpty();
              assertThat(instance(context).slowest()).isEmpty();
            });
  }

  /**
   * The fixtures are never written again. They are of one job of two seconds that timed out, as of
   * second 10.
   */
  @Test
  void theFirstFilesOfTheseAndVersionTwoOfAReplyOpen() throws IOException {
    Path fixtures = Path.of("src/test/resources/v2");
    FileSystemUtils.copyRecursively(fixtures.resolve("state"), folder);
    clock.advanceTimeBy(ofSeconds(10));
    PeerReply reply = ReplyFormat.read(Files.readAllBytes(fixtures.resolve("peer-reply.bin")));
    PeerReply.Details details = reply.details().get(new SeriesId(List.of("job", "kind", "a")));

    exposed("watermarks.state.directory=" + folder, "watermarks.windows=1m")
        .run(
            context -> {
              assertThat(instance(context).history())
                  .containsExactly(
                      new Json.Point(
                          "1970-01-01T00:00:10Z",
                          null,
                          1,
                          0,
                          1,
                          2000,
                          Map.of("p50", 2000f, "p95", 2000f, "p99", 2000f)));
              assertThat(instance(context).slowest())
                  .containsExactly(
                      new Json.Slow("1970-01-01T00:00:02Z", 2000, "CANCELLED", "", "", null, ""));
              assertThat(instance(context).windows().get("1m").cancelled()).isOne();
              assertThat(reply.series().rows())
                  .isEqualTo(context.getBean(SeriesWindows.class).read(SeriesFilter.ALL).rows());
            });
    assertThat(reply.name()).isEqualTo("shop-1");
    assertThat(reply.health().objectives())
        .containsExactly(
            new ObjectiveStatus("jobs", false, 0, false, true, new Reason("", 1, 1, null)));
    assertThat(details.history().points()).map(Trail.Point::at).containsExactly(10_000L);
    assertThat(details.examples().slowest()).map(SlowRequest::url).containsExactly("/jobs/1");
  }

  private ApplicationContextRunner exposed(String... settings) {
    return runner
        .withPropertyValues("management.endpoints.web.exposure.include=watermarks")
        .withPropertyValues(settings);
  }

  private static Json.Detail detail(ApplicationContext context) {
    return context.getBean(Answers.class).detail(SeriesFilter.ALL, null).block();
  }

  private static Json.InstanceDetail instance(ApplicationContext context) {
    return detail(context).series().get(0).instances().get(0);
  }
}
