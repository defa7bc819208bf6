package io.github.watermarks.docs;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.Distribution;
import io.github.watermarks.PeriodOptions;
import io.github.watermarks.PeriodResult;
import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;
import reactor.test.scheduler.VirtualTimeScheduler;

class PeriodsPageTest {

  record Order(Instant time, double amount) {}

  private final VirtualTimeScheduler clock = VirtualTimeScheduler.getOrSet();

  @AfterEach
  void restoreRealTime() {
    VirtualTimeScheduler.reset();
  }

  @Test
  void aReportComesEachMinuteAlsoWhenTheStreamGoesQuiet() {
    Flux<Long> latencies = Flux.just(10L, 30L).concatWith(Flux.never());

    Flux<PeriodResult<Distribution>> reports =
        latencies.transform(
            Watermarks.tumbling(
                Watermarks.movingDistribution(Window.time(Duration.ofMinutes(1)), 0.01)));

    List<PeriodResult<Distribution>> heard = new ArrayList<>();
    reports.subscribe(heard::add);
    clock.advanceTimeBy(ofMinutes(1));
    assertThat(heard)
        .containsExactly(
            new PeriodResult<>(
                Instant.EPOCH, Instant.ofEpochSecond(60), Distribution.of(0.01, 10, 30)));
  }

  @Test
  void aDailyReportHasARowForEachDayOfBerlin() {
    Flux<Order> orders =
        Flux.just(
            order("2026-10-23T22:30:00Z", 1),
            order("2026-10-25T22:59:00Z", 2),
            order("2026-10-26T23:00:00Z", 4));

    Window<Order> day = Window.calendar(ChronoUnit.DAYS, ZoneId.of("Europe/Berlin"), Order::time);
    Flux<PeriodResult<Optional<Double>>> daily =
        orders.transform(
            Watermarks.everyPeriod(Watermarks.movingSummary(day, Order::amount).map(Summary::sum)));

    StepVerifier.create(
            daily.map(
                row ->
                    row.start()
                        + " "
                        + Duration.between(row.start(), row.end())
                        + " "
                        + row.value().orElse(0.0)))
        .expectNext(
            "2026-10-23T22:00:00Z PT24H 1.0",
            "2026-10-24T22:00:00Z PT25H 2.0",
            "2026-10-25T23:00:00Z PT24H 0.0",
            "2026-10-26T23:00:00Z PT24H 4.0")
        .verifyComplete();
  }

  @Test
  void historyReplaysInFullAndDaysGoOnClosingWhenTheLiveFeedDies() {
    clock.advanceTimeTo(Instant.parse("2026-01-03T12:00:00Z"));
    Flux<Order> history =
        Flux.just(order("2026-01-01T12:00:00Z", 1), order("2026-01-02T12:00:00Z", 2));
    Flux<Order> live = Flux.just(order("2026-01-03T12:00:00Z", 4)).concatWith(Flux.never());
    Window<Order> day = Window.calendar(ChronoUnit.DAYS, ZoneId.of("Europe/Berlin"), Order::time);

    Flux<PeriodResult<Optional<Summary>>> daily =
        history
            .concatWith(live)
            .transform(
                Watermarks.everyPeriod(
                    Watermarks.movingSummary(day, Order::amount),
                    PeriodOptions.defaults().advancingInSilence()));

    List<Double> sums = new ArrayList<>();
    daily.subscribe(row -> sums.add(row.value().map(Summary::sum).orElse(0.0)));
    clock.advanceTimeBy(ofHours(10));
    assertThat(sums).containsExactly(1.0, 2.0);
    clock.advanceTimeBy(ofDays(1).plusHours(1));
    assertThat(sums).containsExactly(1.0, 2.0, 4.0, 0.0);
  }

  private static Order order(String time, double amount) {
    return new Order(Instant.parse(time), amount);
  }
}
