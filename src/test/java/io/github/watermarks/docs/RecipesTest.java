package io.github.watermarks.docs;

import static java.time.Duration.ofMinutes;

import io.github.watermarks.Keyed;
import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.test.StepVerifier;
import reactor.util.function.Tuple2;

class RecipesTest {

  record Trade(String symbol, Instant time, double price) {}

  final Comparator<Trade> byPrice = Comparator.comparingDouble(Trade::price);

  @Test
  void breakoutPerSymbol() {
    Flux<Trade> quiet =
        Flux.range(0, 20).concatMap(i -> Flux.just(trade("A", i, 10), trade("B", i, 50)));
    Flux<Trade> trades = quiet.concatWithValues(trade("A", 20, 11), trade("B", 20, 49));
    Flux<Trade> breakouts =
        trades
            .transform(
                Watermarks.perKey(
                    Trade::symbol, Watermarks.newHigh(Window.count(20).minCount(20), byPrice)))
            .map(Keyed::value);

    StepVerifier.create(breakouts).expectNext(trade("A", 20, 11)).verifyComplete();
  }

  @Test
  void drawdownFromThePeak() {
    Flux<Double> prices = Flux.just(80.0, 100.0, 75.0);
    Flux<Double> drawdowns =
        prices
            .transform(Watermarks.withElement(Watermarks.allTime()))
            .map(pair -> 1 - pair.getT1() / pair.getT2());

    StepVerifier.create(drawdowns).expectNext(0.0, 0.0, 0.25).verifyComplete();
  }

  @Test
  void zScoreAnomalies() {
    Flux<Double> readings = Flux.range(0, 90).map(i -> i == 60 ? 40.0 : 10.0 + i % 3);
    Flux<Double> anomalies =
        readings
            .transform(
                Watermarks.withElement(Watermarks.movingSummary(Window.count(100).minCount(30))))
            .filter(pair -> Math.abs(pair.getT1() - pair.getT2().mean()) > 3 * pair.getT2().stdev())
            .map(Tuple2::getT1);

    StepVerifier.create(anomalies).expectNext(40.0).verifyComplete();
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
  void skippingNan() {
    Flux<Double> readings = Flux.just(2.0, Double.NaN, 1.0);
    Flux<Double> highs = readings.filter(x -> !x.isNaN()).transform(Watermarks.countMode(20));

    StepVerifier.create(highs).expectNext(2.0, 2.0).verifyComplete();
  }

  @Test
  void replayingHistory() {
    Trade fromTheFuture = new Trade("A", Instant.MAX, 1000);
    Flux<Trade> history =
        Flux.just(
            trade("A", 0, 1),
            trade("A", 50, 2),
            fromTheFuture,
            trade("A", 40, 4),
            trade("A", 60, 8));
    Window<Trade> lastHour = Window.eventTime(Duration.ofHours(1), Trade::time);
    Flux<Summary> hourly =
        history
            .filter(trade -> trade.time().isBefore(Instant.now().plusSeconds(60)))
            .transform(Watermarks.movingSummary(lastHour, Trade::price));

    StepVerifier.create(hourly.map(Summary::sum)).expectNext(1.0, 3.0, 7.0, 14.0).verifyComplete();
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
    return new Trade(symbol, minute(minute), price);
  }

  private static Instant minute(int minute) {
    return Instant.ofEpochSecond(60L * minute);
  }
}
