package io.github.watermarks.spring;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.spring.internal.endpoint.Answers;
import io.github.watermarks.spring.internal.endpoint.Json;
import io.github.watermarks.spring.internal.fleet.PeerReply;
import io.github.watermarks.spring.internal.fleet.ReplyFormat;
import io.github.watermarks.spring.internal.history.Trail;
import io.github.watermarks.spring.internal.latency.SeriesFilter;
import io.github.watermarks.spring.internal.latency.SeriesId;
import io.github.watermarks.spring.internal.latency.SeriesWindows;
import io.github.watermarks.spring.internal.objective.ObjectiveStatus;
import io.github.watermarks.spring.internal.slowest.SlowRequest;
import io.github.watermarks.spring.internal.support.Time;
import io.micrometer.observation.Observation;
import io.micrometer.tracing.handler.TracingObservationHandler.TracingContext;
import io.micrometer.tracing.test.simple.SimpleSpan;
import io.micrometer.tracing.test.simple.SimpleTracer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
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
              assertThat(instance(context).history())
                  .containsExactly(
                      new Json.Point(
                          "1970-01-01T00:00:10Z",
                          1,
                          0,
                          0,
                          2000,
                          Map.of("p50", 2000f, "p95", 2000f, "p99", 2000f)),
                      new Json.Point(
                          "1970-01-01T00:01:00Z",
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
  void aWallClockThatJumpsLosesNoNoteAndKeepsTheirOrder() {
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
              for (Duration jump : List.of(ofDays(1), ofDays(-3), Duration.ZERO)) {
                clock.advanceTimeBy(ofSeconds(20));
                shift.addAndGet(jump.toMillis());
              }

              assertThat(instance(context).history())
                  .map(Json.Point::at)
                  .hasSize(5)
                  .isSorted()
                  .endsWith("1970-01-08T00:00:50Z");
            });
  }

  @Test
  void historyAndTheSlowestSurviveARestartWithAGapAndOtherQuantiles() {
    String directory = "watermarks.state.directory=" + folder;
    exposed(directory)
        .run(
            context -> {
              job(context, "a", 2000);
              clock.advanceTimeBy(ofSeconds(8));
            });
    clock.advanceTimeBy(ofSeconds(35));

    exposed(directory, "watermarks.quantiles=0.5,0.9")
        .run(
            context -> {
              clock.advanceTimeBy(ofSeconds(5));
              assertThat(instance(context).history())
                  .map(point -> point.at() + point.quantiles().keySet())
                  .containsExactly("1970-01-01T00:00:10Z[p50]", "1970-01-01T00:00:50Z[p50, p90]");
              assertThat(instance(context).slowest())
                  .map(Json.Slow::millis)
                  .containsExactly(2000.0);
            });
  }

  @Test
  void theSlowestAreOfTheLongestWindowAndTheirUrlsCarryNoSecret() {
    exposed("watermarks.windows=1m,5m")
        .run(
            context -> {
              request(context, "/old", 9000);
              clock.advanceTimeBy(ofMinutes(2));
              IntStream.range(0, 50).forEach(i -> request(context, "/quick", i % 5));
              request(
                  context,
                  "https://me:secret@shop/orders;jsessionid=secret/17?token=secret#secret",
                  30);
              request(context, "/" + "x".repeat(300), 20);
              assertThat(instance(context).slowest())
                  .map(Json.Slow::url)
                  .containsExactly("/old", "https://shop/orders/17", "/" + "x".repeat(199));

              clock.advanceTimeBy(ofMinutes(4));
              assertThat(instance(context).slowest())
                  .map(Json.Slow::millis)
                  .containsExactly(30.0, 20.0, 4.0);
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
                          1,
                          0,
                          1,
                          2000,
                          Map.of("p50", 2000f, "p95", 2000f, "p99", 2000f)));
              assertThat(instance(context).slowest())
                  .containsExactly(
                      new Json.Slow("1970-01-01T00:00:02Z", 2000, "CANCELLED", "/jobs/1", ""));
              assertThat(instance(context).windows().get("1m").cancelled()).isOne();
              assertThat(reply.series().rows())
                  .isEqualTo(context.getBean(SeriesWindows.class).read(SeriesFilter.ALL).rows());
            });
    assertThat(reply.name()).isEqualTo("shop-1");
    assertThat(reply.objectives())
        .containsExactly(new ObjectiveStatus("jobs", false, 0, 1, 1, false, true));
    assertThat(details.history().points()).map(Trail.Point::at).containsExactly(10_000L);
    assertThat(details.slowest()).map(SlowRequest::url).containsExactly("/jobs/1");
  }

  /*GEN*/ @Test
  private ApplicationContextRunner exposed(String... settings) {
    return runner
        .withPropertyValues("management.endpoints.web.exposure.include=watermarks")
        .withPropertyValues(settings);
  }

  private void request(ApplicationContext context, String url, long millis) {
    observation(context, "job", "a")
        .highCardinalityKeyValue("http.url", url)
        .observe(() -> clock.advanceTimeBy(ofMillis(millis)));
  }

  private static Json.Detail detail(ApplicationContext context) {
    return context.getBean(Answers.class).detail(SeriesFilter.ALL).block();
  }

  private static Json.InstanceDetail instance(ApplicationContext context) {
    return detail(context).series().get(0).instances().get(0);
  }
}
