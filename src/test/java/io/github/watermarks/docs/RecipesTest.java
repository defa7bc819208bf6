package io.github.watermarks.docs;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.watermarks.Keyed;
import io.github.watermarks.MinMax;
import io.github.watermarks.Summary;
import io.github.watermarks.Tracker;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.test.StepVerifier;
import reactor.test.scheduler.VirtualTimeScheduler;
import reactor.util.function.Tuple2;

class RecipesTest {

  record Trade(String symbol, Instant time, double price, double volume) {}

  final Comparator<Trade> byPrice = Comparator.comparingDouble(Trade::price);

  @Test
  void breakoutPerSymbol() {
    Flux<Trade> quiet =
        Flux.range(0, 19).concatMap(i -> Flux.just(trade("A", i, 10 + i), trade("B", i, 50)));
    Flux<Trade> trades = quiet.concatWithValues(trade("A", 20, 31), trade("B", 20, 49));
    Flux<Trade> breakouts =
        trades
            .transform(
                Watermarks.perKey(
                    Trade::symbol, Watermarks.newHigh(Window.count(20).minCount(20), byPrice)))
            .map(Keyed::value);

    StepVerifier.create(breakouts).expectNext(trade("A", 20, 31)).verifyComplete();
  }

  @Test
  void drawdownFromThePeak() {
    Flux<Double> prices = Flux.just(-8.0, -10.0, 100.0, 75.0);
    Flux<Double> drawdowns =
        prices
            .transform(Watermarks.withElement(Watermarks.allTime()))
            .map(pair -> (pair.getT2() - pair.getT1()) / Math.abs(pair.getT2()));

    StepVerifier.create(drawdowns).expectNext(0.0, 0.25, 0.0, 0.25).verifyComplete();
  }

  @Test
  void zScoreAnomalies() {
    Flux<Double> readings =
        Flux.range(0, 10).map(i -> 20.0 + i % 3).concatWithValues(Double.NaN, 21.0, 1_000_000.0);

    Flux<Double> anomalies =
        readings
            .transform(
                Watermarks.withPrevious(
                    Watermarks.movingSummary(Window.count(100).minCount(10).skipNaN())))
            .filter(pair -> Math.abs(pair.getT1() - pair.getT2().mean()) > 3 * pair.getT2().stdev())
            .map(Tuple2::getT1);

    StepVerifier.create(anomalies).expectNext(1_000_000.0).verifyComplete();
  }

  @Test
  void theHighOfTheTradingDay() {
    Flux<Trade> trades =
        Flux.just(
            new Trade("A", Instant.parse("2026-03-07T22:00:00Z"), 9, 1),
            new Trade("A", Instant.MAX, 99, 1),
            new Trade("A", Instant.parse("2026-03-08T20:59:59Z"), 5, 1),
            // The clocks went forward, so that day had 23 hours.
            new Trade("A", Instant.parse("2026-03-08T21:00:00Z"), 3, 1),
            new Trade("A", Instant.parse("2026-03-08T20:00:00Z"), 7, 1));

    Window<Trade> tradingDay =
        Window.calendar(ChronoUnit.DAYS, ZoneId.of("America/New_York"), Trade::time)
            .shiftedBy(Duration.ofHours(17));
    Flux<Trade> highs = trades.transform(Watermarks.max(tradingDay, byPrice));

    StepVerifier.create(highs.map(Trade::price))
        .expectNext(9.0, 9.0, 9.0, 3.0, 3.0)
        .verifyComplete();
  }

  @Test
  void theTimeUntilATankIsFull() {
    VirtualTimeScheduler clock = VirtualTimeScheduler.getOrSet();
    try {
      Sinks.Many<Double> gauge = Sinks.many().unicast().onBackpressureBuffer();
      Flux<Double> litres = gauge.asFlux();
      double capacity = 1000;

      Window<Object> recent = Window.time(Duration.ofMinutes(10)).minCount(10).skipNaN();
      Flux<Optional<Double>> secondsLeft =
          litres.transform(
              Watermarks.live(
                  Watermarks.trend(recent)
                      .map(
                          line ->
                              line.slope() > 0
                                  ? Math.max(0, capacity - line.intercept()) / line.slope()
                                  : Double.POSITIVE_INFINITY)));

      AtomicReference<Optional<Double>> left = new AtomicReference<>();
      secondsLeft.subscribe(left::set);
      for (int i = 0; i < 60; i++) {
        gauge.tryEmitNext(500.0).orThrow();
        clock.advanceTimeBy(ofSeconds(10));
      }
      assertThat(left.get()).contains(Double.POSITIVE_INFINITY);
      for (int i = 1; i <= 100; i++) {
        gauge.tryEmitNext(i == 90 ? Double.NaN : 500.0 + i).orThrow();
        clock.advanceTimeBy(ofSeconds(10));
      }
      assertThat(left.get().orElseThrow()).isCloseTo(4000, within(1e-6));
      clock.advanceTimeBy(ofMinutes(10));
      assertThat(left.get()).isEmpty();
    } finally {
      VirtualTimeScheduler.reset();
    }
  }

  @Test
  void p99OfTheLastMinute() {
    Flux<Integer> latencies = Flux.range(0, 101).concatWith(Flux.never());
    Flux<Optional<Double>> p99 =
        latencies.transform(
            Watermarks.live(Watermarks.movingQuantile(Window.time(Duration.ofMinutes(1)), 0.99)));

    StepVerifier.withVirtualTime(() -> p99.skip(100))
        .expectNext(Optional.of(99.0))
        .thenAwait(ofMinutes(1))
        .expectNext(Optional.empty())
        .thenCancel()
        .verify();
  }

  @Test
  void theTimeOfThePeak() {
    Flux<Trade> trades = Flux.just(trade("A", 1, 5), trade("A", 2, 9), trade("A", 3, 7));
    Flux<Instant> peakTimes =
        trades.transform(Watermarks.max(Window.count(50), byPrice)).map(Trade::time);

    StepVerifier.create(peakTimes).expectNext(minute(1), minute(2), minute(2)).verifyComplete();
  }

  @Test
  void volumeWeightedAveragePrice() {
    Flux<Trade> trades =
        Flux.just(
            new Trade("A", minute(0), 10, 3), new Trade("A", minute(1), 20, 1), trade("A", 5, 30));

    Window<Trade> window = Window.eventTime(Duration.ofMinutes(5), Trade::time);
    Flux<Double> vwap =
        trades.transform(
            Watermarks.combine(
                Watermarks.movingSummary(window, trade -> trade.price() * trade.volume()),
                Watermarks.movingSummary(window, Trade::volume),
                (turnover, volume) -> turnover.sum() / volume.sum()));

    StepVerifier.create(vwap).expectNext(10.0, 12.5, 25.0).verifyComplete();
  }

  @Test
  void bollingerBands() {
    Flux<Double> prices = Flux.range(0, 20).map(i -> i % 2 == 0 ? 9.0 : 11.0);

    Flux<MinMax<Double>> bands =
        prices
            .transform(Watermarks.movingSummary(Window.count(20).minCount(20)))
            .map(
                s ->
                    new MinMax<>(
                        s.mean() - 2 * s.populationStdev(), s.mean() + 2 * s.populationStdev()));

    StepVerifier.create(bands).expectNext(new MinMax<>(8.0, 12.0)).verifyComplete();
  }

  @Test
  void macd() {
    Flux<Double> prices = Flux.just(0.0, 351.0);

    Flux<Double> macd =
        prices.transform(
            Watermarks.combine(
                Watermarks.ewma(2.0 / 13), Watermarks.ewma(2.0 / 27), (fast, slow) -> fast - slow));
    Flux<Tuple2<Double, Double>> withSignal =
        macd.transform(Watermarks.withElement(Watermarks.ewma(2.0 / 10)));

    Tuple2<Double, Double> last = withSignal.blockLast();
    assertThat(last.getT1()).isCloseTo(54 - 26, within(1e-12));
    assertThat(last.getT2()).isCloseTo(5.6, within(1e-12));
  }

  @Test
  void anExactSum() {
    Flux<BigDecimal> amounts = Flux.just("0.10", "0.20").map(BigDecimal::new);

    Flux<BigDecimal> totals =
        amounts.transform(Watermarks.movingReduce(Window.count(100), BigDecimal::add));

    assertThat(totals.blockLast()).isEqualTo("0.30");
  }

  @Test
  void theMeanDepthOfAQueue() {
    VirtualTimeScheduler clock = VirtualTimeScheduler.getOrSet();
    try {
      Tracker<Integer, Double> meanDepth =
          Tracker.of(Watermarks.timeWeightedMean(Window.time(Duration.ofMinutes(1))));

      meanDepth.store(60);
      clock.advanceTimeBy(ofSeconds(10));
      meanDepth.store(0);
      clock.advanceTimeBy(ofSeconds(50));
      assertThat(meanDepth.value().orElseThrow()).isCloseTo(10, within(1e-12));
    } finally {
      VirtualTimeScheduler.reset();
    }
  }

  @Test
  void replayingHistory() {
    Trade fromTheFuture = new Trade("A", Instant.MAX, 1000, 1);
    Flux<Trade> history =
        Flux.just(
            trade("A", 0, 1),
            trade("A", 50, 2),
            fromTheFuture,
            trade("A", 40, 4),
            trade("A", 60, 8),
            trade("A", 0, 16));
    LongAdder ignored = new LongAdder();
    Window<Trade> lastHour =
        Window.eventTime(Duration.ofHours(1), Trade::time).onIgnored(trade -> ignored.increment());
    Flux<Summary> hourly = history.transform(Watermarks.movingSummary(lastHour, Trade::price));

    StepVerifier.create(hourly.map(Summary::sum))
        .expectNext(1.0, 3.0, 3.0, 7.0, 14.0, 14.0)
        .verifyComplete();
    assertThat(ignored.sum()).isEqualTo(2);
  }

  @Test
  void mergingInstances() {
    Flux<Summary> summaryOfEachInstance =
        Flux.just(Flux.just(1, 2), Flux.just(9))
            .concatMap(own -> own.transform(Watermarks.movingSummary(9)).last());
    Mono<Summary> fleet = summaryOfEachInstance.reduce(Summary::merge);

    StepVerifier.create(fleet.map(Summary::mean)).expectNext(4.0).verifyComplete();
  }

  private static Trade trade(String symbol, int minute, double price) {
    return new Trade(symbol, minute(minute), price, 1);
  }

  private static Instant minute(int minute) {
    return Instant.ofEpochSecond(60L * minute);
  }
}
