package io.github.watermarks.docs;

import static java.time.Duration.ofDays;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.watermarks.Keyed;
import io.github.watermarks.MinMax;
import io.github.watermarks.PeriodOptions;
import io.github.watermarks.PeriodResult;
import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;

/** More of docs/recipes.md. */
class IndicatorsTest {

  record Trade(String symbol, Instant time, double price, double volume) {}

  record Candle(double open, double high, double low, double close) {
    static Candle of(Trade trade) {
      return new Candle(trade.price(), trade.price(), trade.price(), trade.price());
    }

    Candle then(Candle next) {
      return new Candle(open, Math.max(high, next.high), Math.min(low, next.low), next.close);
    }
  }

  @Test
  void candlesBySymbol() {
    Flux<Trade> trades =
        Flux.just(
            trade("A", 30, 12),
            trade("B", 31, 5),
            trade("A", 50, 14),
            trade("A", 61, 20),
            trade("A", 10, 11));

    Flux<Keyed<String, PeriodResult<Candle>>> candles =
        trades.transform(
            Watermarks.tumblingPerKey(
                Trade::symbol,
                Watermarks.movingReduce(
                    Window.eventTime(Duration.ofMinutes(1), Trade::time), Candle::of, Candle::then),
                PeriodOptions.defaults().sharedClock().grace(Duration.ofSeconds(5))));

    StepVerifier.create(candles.map(candle -> candle.value().value()))
        .expectNext(new Candle(11, 14, 11, 14), new Candle(5, 5, 5, 5), new Candle(20, 20, 20, 20))
        .verifyComplete();
  }

  @Test
  void donchianChannels() {
    Flux<Double> prices = Flux.range(1, 21).map(Double::valueOf);

    Flux<MinMax<Double>> channels =
        prices.transform(Watermarks.minMax(Window.count(20).minCount(20)));

    StepVerifier.create(channels)
        .expectNext(new MinMax<>(1.0, 20.0), new MinMax<>(2.0, 21.0))
        .verifyComplete();
  }

  @Test
  void theStochasticOscillator() {
    Flux<Double> prices =
        Flux.range(0, 13).map(i -> i % 2 == 0 ? 10.0 : 20.0).concatWithValues(12.0, 15.0, 18.0);

    Flux<Double> percentK =
        prices
            .transform(
                Watermarks.withElement(Watermarks.movingSummary(Window.count(14).minCount(14))))
            .map(
                pair ->
                    pair.getT2().range() == 0
                        ? 50
                        : 100 * (pair.getT1() - pair.getT2().min()) / pair.getT2().range());
    Flux<Double> percentD =
        percentK
            .transform(Watermarks.movingSummary(Window.count(3).minCount(3)))
            .map(Summary::mean);

    StepVerifier.create(percentK).expectNext(20.0, 50.0, 80.0).verifyComplete();
    StepVerifier.create(percentD).expectNext(50.0).verifyComplete();
  }

  static Function<Flux<Double>, Flux<Double>> seededEma(int n, double alpha) {
    return numbers ->
        numbers
            .transform(
                Watermarks.withElement(Watermarks.movingSummary(Window.count(n).minCount(n))))
            .index((i, pair) -> i == 0 ? pair.getT2().mean() : pair.getT1())
            .transform(Watermarks.ewma(alpha));
  }

  @Test
  void anEmaSeededWithAMean() {
    StepVerifier.create(Flux.just(1.0, 2.0, 6.0, 7.0).transform(seededEma(3, 0.5)))
        .expectNext(3.0, 5.0)
        .verifyComplete();
  }

  @Test
  void rsi() {
    // Seven gains of 3 and seven losses of 1, and then a loss of 13.
    Flux<Double> prices =
        Flux.range(0, 15).map(i -> 100.0 + i + 2 * (i % 2)).concatWithValues(101.0);

    Flux<Double> rsi =
        prices
            .buffer(2, 1)
            .filter(two -> two.size() == 2)
            .map(two -> two.get(1) - two.get(0))
            .publish(
                changes ->
                    Flux.zip(
                        changes
                            .map(change -> Math.max(change, 0))
                            .transform(seededEma(14, 1.0 / 14)),
                        changes.map(Math::abs).transform(seededEma(14, 1.0 / 14)),
                        (gain, move) -> move == 0 ? 50 : 100 * gain / move));

    List<Double> values = rsi.collectList().block();
    assertThat(values).hasSize(2).startsWith(75.0);
    assertThat(values.get(1)).isCloseTo(50, within(1e-12));
  }

  @Test
  void historyAndThenLive() {
    Flux<Trade> history = Flux.just(trade("A", -86_400, 99), trade("A", -80_000, 9));
    Flux<Trade> ticker = Flux.just(trade("A", 0, 5)).concatWith(Flux.never());

    Window<Trade> lastDay = Window.eventTime(Duration.ofDays(1), Trade::time).endingNow();
    Flux<Optional<Summary>> day =
        history
            .concatWith(ticker)
            .transform(Watermarks.live(Watermarks.movingSummary(lastDay, Trade::price)));

    StepVerifier.withVirtualTime(() -> day.map(all -> all.map(Summary::sum).orElse(0.0)))
        .expectNext(9.0, 14.0)
        .thenAwait(ofDays(1))
        .expectNext(5.0, 0.0)
        .thenCancel()
        .verify();
  }

  private static Trade trade(String symbol, int second, double price) {
    return new Trade(symbol, Instant.ofEpochSecond(second), price, 1);
  }
}
