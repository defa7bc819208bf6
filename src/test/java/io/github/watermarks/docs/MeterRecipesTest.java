package io.github.watermarks.docs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.watermarks.PeriodResult;
import io.github.watermarks.Regression;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Sinks;
import reactor.test.StepVerifier;
import reactor.test.scheduler.VirtualTimeScheduler;

/** The recipes for counters, bills and levels. */
class MeterRecipesTest {
  private static final Instant MIDNIGHT = Instant.parse("2020-01-01T00:00:00Z");

  record Meter(Instant time, long total) {
    /** Whether the counter went on from {@code before} to {@code after} without passing this. */
    boolean isGlitch(Meter before, Meter after) {
      return before.total <= after.total && (total < before.total || total > after.total);
    }

    Meter since(Meter before) {
      return new Meter(time, total >= before.total ? total - before.total : total);
    }
  }

  private static Flux<PeriodResult<Long>> byDay(Flux<Meter> meter) {
    Meter none = new Meter(Instant.MIN, Long.MAX_VALUE);
    Window<Meter> lastDay = Window.eventTime(Duration.ofDays(1), Meter::time);
    Window<Meter> day = Window.calendar(ChronoUnit.DAYS, ZoneOffset.UTC, Meter::time);
    Flux<PeriodResult<Long>> daily =
        meter
            .transform(Watermarks.newHigh(lastDay, Comparator.comparing(Meter::time)))
            .startWith(none)
            .concatWithValues(none)
            .buffer(3, 1)
            .filter(
                three -> three.size() == 3 && !three.get(1).isGlitch(three.get(0), three.get(2)))
            .map(three -> three.get(1))
            .buffer(2, 1)
            .filter(two -> two.size() == 2)
            .map(two -> two.get(1).since(two.get(0)))
            .transform(Watermarks.tumbling(Watermarks.movingReduce(day, Meter::total, Long::sum)));
    return daily;
  }

  @ParameterizedTest
  @CsvSource({
    "7000 7002 0 7003, 3",
    "7000 7002 7001 7003, 3",
    "7000 7002 99999 7003 7004, 4",
    "7000 7002 0, 2",
    "7000 7002 5 9, 11",
    "7000 7002 0 4 6, 8",
    "7000 7000 7000, 0"
  })
  void aLoneGlitchIsNoReset(String totals, long increase) {
    Flux<Meter> meter =
        Flux.fromArray(totals.split(" ")).index((i, total) -> at(i, Long.parseLong(total)));

    StepVerifier.create(byDay(meter).map(PeriodResult::value))
        .expectNext(increase)
        .verifyComplete();
  }

  @Test
  void neitherDisorderNorAWrongClockCostsTheCounterAnything() {
    Flux<Meter> meter =
        Flux.just(
            at(0, 100),
            at(600, 110),
            at(300, 105),
            new Meter(Instant.MAX, 120),
            at(1400, 130),
            at(1500, 170),
            at(1600, 7),
            at(1700, 9));

    StepVerifier.create(byDay(meter).map(PeriodResult::value))
        .expectNext(30L, 49L)
        .verifyComplete();
  }

  record Order(Instant time, BigDecimal amount) {}

  @Test
  void aBillingMonthStartsOnThe29thOrOnTheLastOfFebruary() {
    Flux<Order> orders =
        Flux.range(0, 500)
            .map(
                day ->
                    new Order(
                        Instant.parse("2023-01-29T12:00:00Z").plus(day, ChronoUnit.DAYS),
                        BigDecimal.ONE));

    Window<Order> month =
        Window.calendar(ChronoUnit.MONTHS, ZoneId.of("Europe/Berlin"), Order::time)
            .shiftedBy(Duration.ofDays(28));
    Flux<PeriodResult<BigDecimal>> bills =
        orders.transform(
            Watermarks.tumbling(Watermarks.movingReduce(month, Order::amount, BigDecimal::add)));

    List<PeriodResult<BigDecimal>> all = bills.collectList().block();
    assertThat(all)
        .map(
            bill ->
                LocalDateTime.ofInstant(bill.start(), ZoneId.of("Europe/Berlin"))
                    + " "
                    + bill.value())
        .startsWith("2023-01-29T00:00 30", "2023-02-28T00:00 29", "2023-03-29T00:00 31")
        .containsSequence("2024-01-29T00:00 31", "2024-02-29T00:00 29", "2024-03-29T00:00 31");
    assertThat(all.stream().mapToInt(bill -> bill.value().intValue()).sum()).isEqualTo(500);
  }

  @Test
  void theTrendOfALevelGoesFlatWhenItsChangesEnd() {
    VirtualTimeScheduler clock = VirtualTimeScheduler.getOrSet();
    try {
      Sinks.Many<Double> changes = Sinks.many().unicast().onBackpressureBuffer();
      Flux<Double> levels = changes.asFlux();

      Flux<Optional<Double>> perSecond =
          Flux.interval(Duration.ofSeconds(5))
              .withLatestFrom(levels, (tick, level) -> level)
              .transform(
                  Watermarks.live(
                      Watermarks.trend(Window.time(Duration.ofMinutes(10)))
                          .map(Regression::slope)));

      AtomicReference<Optional<Double>> slope = new AtomicReference<>();
      perSecond.subscribe(slope::set);
      for (int step = 0; step < 40; step++) {
        changes.tryEmitNext(15.0 * step).orThrow();
        clock.advanceTimeBy(Duration.ofSeconds(30));
      }
      assertThat(slope.get().orElseThrow()).isCloseTo(0.5, within(0.01));
      clock.advanceTimeBy(Duration.ofMinutes(11));
      assertThat(slope.get()).contains(0.0);

      // A burst of changes that comes to nothing has no weight.
      IntStream.range(0, 1000).forEach(i -> changes.tryEmitNext(i % 2 == 0 ? 0 : 585.0).orThrow());
      clock.advanceTimeBy(Duration.ofMinutes(1));
      assertThat(slope.get()).contains(0.0);
    } finally {
      VirtualTimeScheduler.reset();
    }
  }

  private static Meter at(long minute, long total) {
    return new Meter(MIDNIGHT.plusSeconds(60 * minute), total);
  }
}
