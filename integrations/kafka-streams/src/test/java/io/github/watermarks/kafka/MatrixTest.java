package io.github.watermarks.kafka;

import static io.github.watermarks.kafka.Pipeline.FORGETFUL;
import static io.github.watermarks.kafka.Pipeline.IN_MEMORY;
import static io.github.watermarks.kafka.Pipeline.STORE;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.Keyed;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowOperator;
import io.github.watermarks.WindowStatistic;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.processor.api.FixedKeyProcessorSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import reactor.core.publisher.Flux;

/** Every statistic over every window that can be replayed, against the Flux operator. */
class MatrixTest {

  private static final List<Double> QS = List.of(0.0, 0.5, 0.9);

  static Stream<Window<? super Tick>> windows() {
    Window<Tick> events = Window.eventTime(ofMillis(300), Tick::time);
    return Stream.of(
        Window.all(),
        Window.count(1),
        Window.count(70).minCount(5),
        Window.count(9).skipNaN(),
        Window.count(9).where((Tick tick) -> tick.price() > 20),
        Window.calendar(ChronoUnit.HOURS, ZoneOffset.UTC, Tick::time)
            .shiftedBy(ofSeconds(2))
            .skipNaN(),
        events,
        events.minCount(3).skipNaN(),
        events.resolution(ofMillis(40)),
        events.resolution(ofMillis(300)).minCount(4));
  }

  static Stream<WindowStatistic<Tick, ?>> statistics() {
    Window<Tick> events = Window.eventTime(ofMillis(300), Tick::time).skipNaN();
    return Stream.concat(
        windows().flatMap(MatrixTest::over),
        Stream.of(
            Watermarks.ewma(0.3, tick -> (double) tick.millis()),
            Watermarks.timeWeightedMean(events, Tick::price),
            Watermarks.ewma(Window.all().skipNaN().minCount(3), 0.3, Tick::price),
            Watermarks.rate(events),
            Watermarks.trend(events, Tick::price),
            Watermarks.trend(Window.all().skipNaN(), Tick::price),
            Watermarks.movingRegression(events.resolution(ofMillis(40)), Tick::millis, Tick::price),
            Watermarks.rate(
                Window.calendar(ChronoUnit.HOURS, ZoneOffset.UTC, Tick::time)
                    .shiftedBy(ofSeconds(2))),
            Watermarks.rate(events.resolution(ofMillis(40)), Tick::price),
            Watermarks.ewma(events, ofMillis(50), Tick::price),
            Watermarks.ewma(events.resolution(ofMillis(40)), ofMillis(50), Tick::price)));
  }

  private static Stream<WindowStatistic<Tick, ?>> over(Window<? super Tick> window) {
    return Stream.of(
        Watermarks.<Tick>max(window, Tick.BY_PRICE),
        Watermarks.<Tick>min(window, Tick.BY_PRICE),
        Watermarks.<Tick>minMax(window, Tick.BY_PRICE),
        Watermarks.<Tick>movingSummary(window, Tick::price),
        Watermarks.<Tick>movingSumOfSquares(window, Tick::price).map(Math::sqrt),
        Watermarks.<Tick>top(window, 3, Tick.BY_PRICE),
        Watermarks.<Tick>distinctCount(window, Tick::price),
        Watermarks.<Tick>distinctCount(window),
        Watermarks.<Tick>movingQuantile(window, 0.5, Tick::price),
        Watermarks.<Tick>movingQuantiles(window, QS, Tick::price),
        Watermarks.<Tick>approximateQuantiles(window, QS, 0.01, Tick::price),
        Watermarks.<Tick>movingDistribution(window, 0.01, Tick::price),
        Watermarks.<Tick, Double, Double>each(
            QS, q -> Watermarks.movingQuantile(window, q, Tick::price)),
        Watermarks.<Tick>movingReduce(
            window, (older, newer) -> new Tick(older.millis(), newer.price())),
        Watermarks.<Tick, String>movingReduce(
            window, tick -> "" + tick.millis() % 10, String::concat),
        Watermarks.<Tick, Tick, Double, Object>combine(
            Watermarks.<Tick>max(window, Tick.BY_PRICE),
            Watermarks.movingQuantile(
                Window.eventTime(ofMillis(100), Tick::time), 0.5, Tick::price),
            List::of));
  }

  @ParameterizedTest
  @MethodSource("statistics")
  <R> void perKeyGivesWhatTheOperatorGives(WindowStatistic<Tick, R> statistic) {
    for (StateOptions options : List.of(IN_MEMORY, FORGETFUL)) {
      compare(
          statistic,
          KafkaWatermarks.perKey(STORE, statistic, Serdes.String(), Tick.SERDE, options));
    }
  }

  @ParameterizedTest
  @MethodSource("windows")
  void newHighPassesWhatTheOperatorPasses(Window<? super Tick> window) {
    for (StateOptions options : List.of(IN_MEMORY, FORGETFUL)) {
      compare(
          Watermarks.<Tick>newHigh(window, Tick.BY_PRICE),
          KafkaWatermarks.newHigh(
              STORE, window, Tick.BY_PRICE, Serdes.String(), Tick.SERDE, options));
    }
  }

  @Test
  void soItIsInRocksDb() {
    WindowStatistic<Tick, Double> median =
        Watermarks.movingQuantile(Window.count(20), 0.5, Tick::price);

    compare(
        median,
        KafkaWatermarks.perKey(
            STORE, median, Serdes.String(), Tick.SERDE, StateOptions.defaults().cache(1, 1)));
  }

  private static <R> void compare(
      WindowOperator<Tick, R> operator, FixedKeyProcessorSupplier<String, Tick, R> supplier) {
    List<Tick> ticks = ticks();
    List<Keyed<String, R>> expected =
        Flux.fromIterable(ticks)
            .transform(Watermarks.perKey(MatrixTest::keyOf, operator))
            .collectList()
            .block();
    List<Keyed<String, R>> actual = new ArrayList<>();
    try (var pipeline = new Pipeline<>(supplier, Tick.SERDE)) {
      for (Tick tick : ticks) {
        Optional.ofNullable(pipeline.next(keyOf(tick), tick))
            .ifPresent(result -> actual.add(new Keyed<>(keyOf(tick), result)));
      }
    }

    // One by one, since a recursive comparison takes time by the square of what it visits.
    assertThat(actual).isNotEmpty().hasSameSizeAs(expected);
    for (int i = 0; i < actual.size(); i++) {
      assertThat(actual.get(i))
          .as("result %d", i)
          .usingRecursiveComparison()
          .withEqualsForType(MatrixTest::isEqualButForRounding, Double.class)
          .isEqualTo(expected.get(i));
    }
  }

  /** Sums are added in another order after a restore. The prices are whole, so order is exact. */
  private static boolean isEqualButForRounding(Double a, Double b) {
    return a.equals(b) || Math.abs(a - b) <= 1e-10 * Math.max(1, Math.abs(b));
  }

  /** One key is a prefix of another, and one is empty. */
  private static String keyOf(Tick tick) {
    return "a".repeat(Math.floorMod(tick.millis(), 3));
  }

  private static List<Tick> ticks() {
    Random random = new Random(15);
    List<Tick> ticks = new ArrayList<>();
    for (long now = 1000;
        ticks.size() < 400;
        now += random.nextInt(90) == 0 ? 700 : random.nextInt(6)) {
      double price = ticks.size() / 100 == 1 ? -ticks.size() : random.nextInt(50);
      boolean nan = ticks.size() > 300 && random.nextInt(25) == 0;
      ticks.add(
          new Tick(
              now - (random.nextInt(4) == 0 ? random.nextInt(400) : 0), nan ? Double.NaN : price));
    }
    return ticks;
  }
}
