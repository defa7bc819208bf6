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
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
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

  record CoMoments(double n, double x, double y, double xx, double yy, double xy) {
    CoMoments merge(CoMoments o) {
      double dx = o.x - x;
      double dy = o.y - y;
      double share = o.n / (n + o.n);
      double w = n * share;
      return new CoMoments(
          n + o.n,
          x + dx * share,
          y + dy * share,
          xx + o.xx + w * dx * dx,
          yy + o.yy + w * dy * dy,
          xy + o.xy + w * dx * dy);
    }
  }

  @Test
  void aCorrelationAtALargeOffset() {
    record Point(double x, double y) {}
    // In each four, the covariance is 4 and both variances are 5.
    Flux<Point> points =
        Flux.range(0, 200).map(i -> new Point(1e9 + i % 4, 1e9 + List.of(0, 2, 1, 3).get(i % 4)));

    Flux<Double> correlation =
        points
            .transform(
                Watermarks.movingReduce(
                    Window.count(100).minCount(2),
                    p -> new CoMoments(1, p.x(), p.y(), 0, 0, 0),
                    CoMoments::merge))
            .map(m -> m.xy() / Math.sqrt(m.xx() * m.yy()));

    assertThat(correlation.blockLast()).isCloseTo(0.8, within(1e-6));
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
        Window.eventTime(Duration.ofHours(1), Trade::time)
            .maxAhead(Duration.ofMinutes(1))
            .onIgnored(trade -> ignored.increment());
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
