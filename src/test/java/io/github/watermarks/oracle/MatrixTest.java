package io.github.watermarks.oracle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.github.watermarks.HighWaterMark;
import io.github.watermarks.Tracker;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowOperator;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Every statistic over every window, in lockstep with the oracle. */
class MatrixTest {

  /** The large ones outgrow a pruning batch, and make arrays grow and shrink. */
  private static final int[] SIZES = {
    1, 1, 2, 2, 3, 3, 4, 5, 5, 7, 8, 8, 9, 16, 17, 33, 40, 130, 600
  };

  static Stream<Arguments> statistics() {
    return withEachWindow(Statistic.all());
  }

  static Stream<Arguments> rankings() {
    return withEachWindow(List.of(Ranking.values()));
  }

  @ParameterizedTest
  @MethodSource("statistics")
  <R> void eachResultMatchesTheOracle(WindowKind kind, Statistic<R> statistic) {
    forEachScenario(
        kind,
        (oracle, arrivals) -> {
          var driver = new Driver<>(statistic.over().apply(oracle.window()));
          for (Arrival arrival : arrivals) {
            oracle.enter(arrival);
            statistic.verify(driver.next(arrival.value()), oracle);
          }
        });
  }

  /** Results are worked out lazily, so a tracker that is seldom read takes other paths. */
  @ParameterizedTest
  @MethodSource("statistics")
  <R> void occasionalReadingsMatchTheOracle(WindowKind kind, Statistic<R> statistic) {
    Random random = new Random(7);
    forEachScenario(
        kind,
        (oracle, arrivals) -> {
          Tracker<Double, R> tracker = Tracker.of(statistic.over().apply(oracle.window()));
          for (Arrival arrival : arrivals) {
            oracle.enter(arrival);
            tracker.store(arrival.value());
            if (random.nextInt(12) == 0) {
              oracle.await(random.nextInt(3));
              statistic.verify(tracker.value().orElse(null), oracle);
            }
          }
        });
  }

  @ParameterizedTest
  @MethodSource("rankings")
  void newMarksMatchTheOracle(WindowKind kind, Ranking ranking) {
    forEachScenario(
        kind,
        (oracle, arrivals) -> {
          var filter = new Driver<>(newMarks(ranking, oracle.window()));
          HighWaterMark<Double> mark = mark(ranking, oracle.window());
          for (Arrival arrival : arrivals) {
            boolean expected = ranking.isNewMark(oracle.enter(arrival), oracle.contents());
            assertThat(filter.next(arrival.value()))
                .as("%s", oracle)
                .isSameAs(expected ? arrival.value() : null);
            assertThat(mark.store(arrival.value())).as("%s", oracle).isEqualTo(expected);
            assertThat(mark.value().orElse(null))
                .as("%s", oracle)
                .isSameAs(ranking.best(oracle.contents()));
          }
        });
  }

  /** The comparator fails on any call, even one between two elements stored long ago. */
  @ParameterizedTest
  @EnumSource(WindowKind.class)
  void aFailingComparatorLeavesTheWindowAsItWas(WindowKind kind) {
    Random random = new Random(11);
    Comparator<Double> flaky =
        (a, b) -> {
          if (random.nextInt(60) == 0) {
            throw new IllegalStateException("flaky");
          }
          return Double.compare(a, b);
        };
    assertSkipsFailures(
        kind, w -> Watermarks.max(w, flaky), w -> Watermarks.max(w, Double::compare));
    assertSkipsFailures(
        kind, w -> Watermarks.minMax(w, flaky), w -> Watermarks.minMax(w, Double::compare));
    assertSkipsFailures(
        kind, w -> Watermarks.newLow(w, flaky), w -> Watermarks.newLow(w, Double::compare));
  }

  private static <R> void assertSkipsFailures(
      WindowKind kind,
      Function<Window<? super Double>, WindowOperator<Double, R>> failing,
      Function<Window<? super Double>, WindowOperator<Double, R>> sound) {
    AtomicInteger failures = new AtomicInteger();
    forEachScenario(
        kind,
        (oracle, arrivals) -> {
          var actual = new Driver<>(failing.apply(oracle.window()));
          var expected = new Driver<>(sound.apply(oracle.window()));
          for (Arrival arrival : arrivals) {
            oracle.approach(arrival);
            R result = actual.next(arrival.value());
            if (actual.failure() == null) {
              assertThat(result).isEqualTo(expected.next(arrival.value()));
            } else {
              assertThat(actual.failure()).hasMessage("flaky");
              failures.incrementAndGet();
            }
          }
        });
    assertThat(failures).hasValueGreaterThan(20);
  }

  private static void forEachScenario(WindowKind kind, BiConsumer<Oracle, List<Arrival>> test) {
    Random random = new Random(2026);
    for (int size : SIZES) {
      int minCount = random.nextBoolean() ? 1 : 1 + random.nextInt(size);
      int length = kind == WindowKind.ALL ? 60 + size : 150 + 3 * size;
      test.accept(new Oracle(kind, size, minCount), Series.generate(random, length, size));
    }
  }

  private static Stream<Arguments> withEachWindow(List<?> cases) {
    return Arrays.stream(WindowKind.values())
        .flatMap(kind -> cases.stream().map(each -> arguments(kind, each)));
  }

  private static WindowOperator<Double, Double> newMarks(
      Ranking ranking, Window<? super Double> window) {
    return switch (ranking) {
      case HIGH -> Watermarks.<Double>newHigh(window);
      case LOW -> Watermarks.<Double>newLow(window);
      case COARSE_HIGH -> Watermarks.newHigh(window, Ranking.coarse());
      case COARSE_LOW -> Watermarks.newLow(window, Ranking.coarse());
    };
  }

  private static HighWaterMark<Double> mark(Ranking ranking, Window<? super Double> window) {
    return switch (ranking) {
      case HIGH -> HighWaterMark.<Double>of(window);
      case LOW -> HighWaterMark.<Double>inverted(window);
      case COARSE_HIGH -> HighWaterMark.of(window, Ranking.coarse());
      case COARSE_LOW -> HighWaterMark.inverted(window, Ranking.coarse());
    };
  }
}
