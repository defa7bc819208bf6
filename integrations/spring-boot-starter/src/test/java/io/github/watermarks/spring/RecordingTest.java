package io.github.watermarks.spring;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.watermarks.Distribution;
import io.github.watermarks.spring.internal.request.LatencyHandler;
import io.micrometer.common.KeyValues;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.observation.Observation;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ExtendWith(OutputCaptureExtension.class)
class RecordingTest extends Starter {

  @Test
  void aSeriesHasItsTrueFiguresAndLeavesOneWindowAfterAnother() {
    runner.run(
        context -> {
          job(context, "import", 1000);
          job(context, "import", 3000);
          observation(context, "job", "import")
              .lowCardinalityKeyValue("status", "500")
              .start()
              .error(new IOException())
              .stop();
          observation(context, "other", "import").start().stop();

          assertThat(series(context))
              .singleElement()
              .extracting(Latencies.Series::tags)
              .isEqualTo(Map.of("kind", "import"));
          assertThat(series(context).get(0).windows().get(ofMinutes(1)))
              .isEqualTo(new Latencies.Figures(Distribution.of(0.01, 1000, 3000, 0), 0.75, 1));

          clock.advanceTimeBy(ofSeconds(65));
          assertThat(series(context).get(0).windows())
              .containsOnlyKeys(ofMinutes(5), ofMinutes(15));
          clock.advanceTimeBy(ofMinutes(16));
          assertThat(series(context)).isEmpty();
        });
  }

  @Test
  void aNameThatIsSetLateCountsAndASecondStopDoesNot() {
    runner.run(
        context -> {
          Observation renamed = observation(context, "early", "a").start();
          Observation dropped = observation(context, "job", "b").start();
          renamed.getContext().setName("job");
          dropped.getContext().setName("late");
          List.of(renamed, dropped, renamed, dropped).forEach(Observation::stop);

          assertThat(series(context))
              .singleElement()
              .matches(each -> each.windows().get(ofMinutes(1)).millis().count() == 1);
          assertThat(context.getBean(Latencies.class).inFlight())
              .map(Latencies.InFlight::now)
              .containsExactly(0);
        });
  }

  @Test
  void thePeakIncludesWhatBeganBeforeTheWindow() {
    runner.run(
        context -> {
          Latencies latencies = context.getBean(Latencies.class);
          List<Observation> jobs =
              Stream.generate(() -> observation(context, "job", "long").start()).limit(3).toList();

          clock.advanceTimeBy(ofHours(1));
          assertThat(latencies.inFlight().get(0).peak().values()).containsExactly(3, 3, 3);
          assertThat(latencies.inFlight().get(0).peak().keySet())
              .containsExactlyElementsOf(latencies.windows());
          jobs.get(0).stop();
          clock.advanceTimeBy(ofSeconds(59));
          assertThat(latencies.inFlight().get(0).peak().values()).containsExactly(3, 3, 3);
          clock.advanceTimeBy(ofSeconds(6));
          assertThat(latencies.inFlight().get(0).peak().values()).containsExactly(2, 3, 3);
        });
  }

  @Test
  void aPeakCountsRightAfterALowerOneAndASteadyLoadStaysInTheWindow() {
    runner.run(
        context -> {
          Latencies latencies = context.getBean(Latencies.class);
          job(context, "a", 0);
          observation(context, "job", "a").observe(() -> job(context, "a", 0));
          assertThat(latencies.inFlight().get(0).peak()).containsEntry(ofMinutes(1), 2);

          clock.advanceTimeBy(ofSeconds(70));
          job(context, "a", 0);
          assertThat(latencies.inFlight().get(0).peak()).containsEntry(ofMinutes(1), 1);
        });
  }

  @Test
  void seriesPastTheLimitShareOneUntilOthersHaveGone(CapturedOutput log) {
    runner
        .withPropertyValues("watermarks.max-series=2", "watermarks.windows=1m")
        .run(
            context -> {
              List.of("a", "b", "c\nforged line", "d", "a").forEach(kind -> job(context, kind, 1));
              assertThat(series(context))
                  .map(
                      each -> each.tags() + " " + each.windows().get(ofMinutes(1)).millis().count())
                  .containsExactly("{kind=a} 2", "{kind=b} 1", "{overflow=true} 2");
              clock.advanceTimeBy(ofSeconds(1));
              assertThat(log.getAll())
                  .containsOnlyOnce("watermarks.max-series")
                  .contains("job has more than 2 series", "most values is kind, with 3")
                  .doesNotContain("forged");

              clock.advanceTimeBy(ofSeconds(40));
              job(context, "a", 1);
              clock.advanceTimeBy(ofSeconds(30));
              List.of("e", "f").forEach(kind -> job(context, kind, 1));
              assertThat(series(context))
                  .map(each -> each.tags().toString())
                  .containsExactly("{kind=a}", "{kind=e}", "{overflow=true}");
            });
  }

  @Test
  void oneNameCrowdsOutNoOther() {
    runner
        .withPropertyValues("watermarks.max-series=2", "watermarks.observations=job,other")
        .run(
            context -> {
              IntStream.range(0, 20)
                  .forEach(i -> observation(context, "other", "url-" + i).start().stop());
              job(context, "route", 1);
              assertThat(series(context).get(0).tags()).isEqualTo(Map.of("kind", "route"));
            });
  }

  @Test
  void aTimeoutIsCancelledAndNoErrorUnlessItBecameAStatusOfFiveHundred() {
    runner.run(
        context -> {
          Latencies latencies = context.getBean(Latencies.class);
          Stream.of(
                  new TimeoutException(),
                  new IOException(new SocketTimeoutException()),
                  new IOException())
              .forEach(failure -> observation(context, "job", "a").start().error(failure).stop());
          observation(context, "job", "a")
              .lowCardinalityKeyValue("reactor.status", "cancelled")
              .start()
              .stop();
          observation(context, "job", "a")
              .lowCardinalityKeyValue("status", "504")
              .start()
              .error(new TimeoutException())
              .stop();

          assertThat(series(context))
              .map(each -> each.windows().get(ofMinutes(1)))
              .map(each -> each.millis().count() + " with " + each.errors())
              .containsExactly("5 with 2");
          assertThat(latencies.cancelled("job", Map.of("kind", "a"), ofMinutes(1))).isEqualTo(3);
          assertThat(latencies.cancelled("job", Map.of("kind", "b"), ofMinutes(1))).isZero();
          assertThatIllegalArgumentException()
              .isThrownBy(() -> latencies.cancelled("job", Map.of(), ofMinutes(2)));
          clock.advanceTimeBy(ofSeconds(66));
          assertThat(latencies.cancelled("job", Map.of(), ofMinutes(1))).isZero();
        });
  }

  @Test
  void aFailureToRecordFailsNoRequest(CapturedOutput log) {
    runner.run(
        context -> {
          Observation.Context broken =
              new Observation.Context() {
                @Override
                public KeyValues getLowCardinalityKeyValues() {
                  throw new IllegalStateException("tags");
                }
              };
          broken.setName("job");
          LatencyHandler handler = context.getBean(LatencyHandler.class);
          for (int i = 0; i < 2; i++) {
            handler.onStart(broken);
            handler.onStop(broken);
          }

          assertThat(context.getBean(Latencies.class).inFlight().get(0).now()).isZero();
          assertThat(log.getAll()).containsOnlyOnce("Could not record");
        });
  }

  /** With the tags that Spring Cloud Gateway gives its calls. */
  @Test
  void aGatewaysRouteIsOneSeriesWhoseErrorsCount() {
    runner.run(
        context -> {
          Map.of("200", "ONE", "503", "TWO", "404", "THREE")
              .forEach(
                  (status, method) ->
                      observation(context, "job", "a")
                          .lowCardinalityKeyValue("http.status_code", status)
                          .lowCardinalityKeyValue("http.method", method)
                          .lowCardinalityKeyValue("spring.cloud.gateway.route.id", "shop")
                          .start()
                          .stop());

          assertThat(series(context))
              .map(each -> each.windows().get(ofMinutes(1)))
              .map(each -> each.millis().count() + " with " + each.errors())
              .containsExactly("3 with 1");
        });
  }

  @Test
  void aQuantileIsAtMostASecondOldAndMergesTheSeriesThatMatch() {
    runner.run(
        context -> {
          Latencies latencies = context.getBean(Latencies.class);
          job(context, "a", 10);
          job(context, "b", 30);
          assertThat(latencies.quantile("job", Map.of("kind", "a"), 1)).contains(ofMillis(10));
          assertThat(latencies.quantile("job", Map.of(), 0.5)).contains(ofMillis(20));
          assertThat(latencies.quantile("job", Map.of("kind", "c"), 1)).isEmpty();
          assertThat(latencies.quantile("other", Map.of(), 1)).isEmpty();

          job(context, "a", 999);
          assertThat(latencies.quantile("job", Map.of("kind", "a"), 1)).contains(ofMillis(10));
          clock.advanceTimeBy(ofMillis(1));
          assertThat(latencies.quantile("job", Map.of("kind", "a"), 1)).contains(ofMillis(999));
          assertThatIllegalArgumentException()
              .isThrownBy(() -> latencies.quantile("job", Map.of(), 95));
        });
  }

  @Test
  void gaugesComeAndGoInPrometheusWithTagsAsTextAndWithTheOverflow() {
    PrometheusMeterRegistry prometheus = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    runner
        .withPropertyValues(
            "watermarks.gauges.enabled=true", "watermarks.windows=1m", "watermarks.max-series=1")
        .run(
            context -> {
              context.getBean(TrackerGauges.class).bindTo(prometheus);
              job(context, "a\"\n", 2000);
              job(context, "b", 3000);
              clock.advanceTimeBy(ofSeconds(1));
              assertThat(prometheus.scrape())
                  .contains(
                      "watermarks_job_max_seconds{kind=\"a\\\"\\n\",window=\"1m\"} 2.0",
                      "watermarks_job_max_seconds{overflow=\"true\",window=\"1m\"} 3.0");

              clock.advanceTimeBy(ofSeconds(66));
              assertThat(prometheus.getMeters()).isEmpty();
            });
  }

  @Test
  void gaugesAreInSecondsFromTheirBindingOnAndGoWhenTheyAreClosed() {
    SimpleMeterRegistry registry = new SimpleMeterRegistry();
    runner
        .withPropertyValues(
            "watermarks.gauges.enabled=true", "watermarks.windows=1m", "watermarks.quantiles=0")
        .run(
            context -> {
              job(context, "a", 1000);
              job(context, "a", 3000);
              context.getBean(TrackerGauges.class).bindTo(registry);

              assertThat(Stream.of("mean", "percentile", "rate", "in.flight.peak"))
                  .map(name -> registry.get("watermarks.job." + name).gauge().value())
                  .containsExactly(2.0, 1.0, 0.5, 1.0);
            });

    clock.advanceTimeBy(ofSeconds(2));
    assertThat(registry.getMeters()).isEmpty();
  }
}
