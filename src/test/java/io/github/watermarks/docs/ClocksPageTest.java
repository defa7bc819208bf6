package io.github.watermarks.docs;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.PeriodOptions;
import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Sinks;
import reactor.test.StepVerifier;
import reactor.test.scheduler.VirtualTimeScheduler;

/** The worked timelines of the manual. */
class ClocksPageTest {
  private final VirtualTimeScheduler clock = VirtualTimeScheduler.getOrSet();

  record Reading(String sensor, Instant time, double celsius) {}

  @BeforeEach
  void setTheClock() {
    clock.advanceTimeTo(at("12:05"));
  }

  @AfterEach
  void restoreRealTime() {
    VirtualTimeScheduler.reset();
  }

  @Test
  void aTimestampFromTheFutureIsIgnored() {
    Flux<Reading> readings =
        Flux.just(
            reading("12:00", 20),
            new Reading("a", Instant.parse("2096-01-01T00:00:00Z"), 99),
            reading("12:01", 21));
    List<Reading> ignored = new ArrayList<>();

    Window<Reading> lastHour =
        Window.eventTime(Duration.ofHours(1), Reading::time).onIgnored(ignored::add);
    Flux<Double> highs =
        readings.transform(Watermarks.movingSummary(lastHour, Reading::celsius)).map(Summary::max);

    StepVerifier.create(highs).expectNext(20.0, 20.0, 21.0).verifyComplete();
    assertThat(ignored).map(Reading::celsius).containsExactly(99.0);
  }

  @Test
  void aLeapLosesItsTrialToThreeLateReadings() {
    Flux<Reading> readings =
        Flux.just(
            reading("09:00", 20),
            reading("09:01", 21),
            reading("11:30", 99),
            reading("09:02", 22),
            reading("09:03", 23),
            reading("09:04", 24),
            reading("09:05", 25));

    StepVerifier.create(
            readings
                .transform(
                    Watermarks.movingSummary(
                        Window.eventTime(Duration.ofHours(1), Reading::time), Reading::celsius))
                .map(Summary::max))
        .expectNext(20.0, 21.0, 99.0, 99.0, 99.0, 24.0, 25.0)
        .verifyComplete();
  }

  @Test
  void aRateStartsOneStepBeforeItsFirstTimestamp() {
    Window<Reading> tenMinutes = Window.eventTime(Duration.ofMinutes(10), Reading::time);

    StepVerifier.create(
            Flux.just(reading("09:00", 60), reading("09:01", 60), reading("09:02", 60))
                .transform(Watermarks.rate(tenMinutes, Reading::celsius)))
        .expectNext(0.1, 1.0, 1.0)
        .verifyComplete();
  }

  @Test
  void aBacklogAfterASilenceCountsInEveryPeriodThatWasNotEmitted() {
    Sinks.Many<Reading> source = Sinks.many().unicast().onBackpressureBuffer();
    List<String> heard = new ArrayList<>();
    Window<Reading> minute = Window.eventTime(Duration.ofMinutes(1), Reading::time);
    source
        .asFlux()
        .transform(
            Watermarks.tumbling(
                Watermarks.movingSummary(minute, Reading::celsius),
                PeriodOptions.defaults().advancingInSilence()))
        .subscribe(
            row -> heard.add(row.start().toString().substring(11, 16) + " " + row.value().sum()));

    source.tryEmitNext(reading("09:00:30", 1)).orThrow();
    clock.advanceTimeBy(Duration.ofSeconds(30));
    assertThat(heard).containsExactly("09:00 1.0");
    clock.advanceTimeBy(Duration.ofMinutes(2));
    source.tryEmitNext(reading("09:00:50", 2)).orThrow();
    source.tryEmitNext(reading("09:01:30", 4)).orThrow();
    source.tryEmitComplete().orThrow();
    assertThat(heard).containsExactly("09:00 1.0", "09:01 4.0");
  }

  private static Reading reading(String time, double celsius) {
    return new Reading("a", at(time), celsius);
  }

  private static Instant at(String time) {
    return LocalTime.parse(time).atDate(LocalDate.of(2020, 1, 1)).toInstant(ZoneOffset.UTC);
  }
}
