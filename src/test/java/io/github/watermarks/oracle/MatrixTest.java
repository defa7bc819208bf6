package io.github.watermarks.oracle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.github.watermarks.HighWaterMark;
import io.github.watermarks.Keyed;
import io.github.watermarks.KeyedTracker;
import io.github.watermarks.Rounded;
import io.github.watermarks.Tracker;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowOperator;
import io.github.watermarks.WindowStatistic;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import reactor.util.function.Tuple2;

/** Every statistic over every window, in lockstep with the oracle. */
class MatrixTest {

  /** Around a chunk and a leaf of 128, two of them, and where small lists change their form. */
  private static final int[] SIZES = {
    1, 1, 2, 2, 3, 4, 5, 8, 9, 16, 17, 33, 63, 64, 65, 127, 128, 129, 257
  };

  private boolean lastFailed;

  static Stream<Arguments> statistics() {
    return Arrays.stream(WindowKind.values())
        .flatMap(
            kind ->
                Statistic.all().stream()
                    .filter(each -> each.isFor().test(kind))
                    .map(each -> arguments(kind, each)));
  }

  static Stream<Statistic<?>> statisticsOverACount() {
    return Statistic.all().stream().filter(each -> each.isFor().test(WindowKind.COUNT));
  }

  static Stream<Arguments> rankings() {
    return withEachWindow(List.of(Ranking.values()));
  }

  @ParameterizedTest
  @Execution(ExecutionMode.CONCURRENT)
  @MethodSource("statistics")
  <R> void eachResultMatchesTheOracle(WindowKind kind, Statistic<R> statistic) {
    forEachScenario(
        kind,
        (oracle, arrivals) -> {
          var driver = new Driver<>(statistic.over().apply(oracle.window()));
          for (Arrival arrival : arrivals) {
            oracle.record(arrival);
            statistic.verify(driver.next(arrival.value()), oracle);
          }
        });
  }

  @ParameterizedTest
  @Execution(ExecutionMode.CONCURRENT)
  @MethodSource("statistics")
  <R> void eachPreviousResultMatchesTheOracle(WindowKind kind, Statistic<R> statistic) {
    Random random = new Random(31);
    for (int size : new int[] {1, 3, 40, 150}) {
      Oracle oracle = new Oracle(kind, size, size == 3 ? 2 : 1, size == 40).sifting(size == 3);
      Driver<Double, Tuple2<Double, R>> driver =
          new Driver<>(Watermarks.withPrevious(statistic.over().apply(oracle.window())));
      for (Arrival arrival : Series.generate(random, 50 + 2 * size, size)) {
        oracle.record(
            arrival,
            () -> {
              Tuple2<Double, R> pair = driver.next(arrival.value());
              statistic.verify(pair == null ? null : pair.getT2(), oracle);
            });
      }
    }
  }

  /** Under a key, a count window's ring is renewed on each lap. */
  @ParameterizedTest
  @Execution(ExecutionMode.CONCURRENT)
  @MethodSource("statisticsOverACount")
  <R> void eachResultOfAKeyMatchesTheOracle(Statistic<R> statistic) {
    forEachScenario(
        WindowKind.COUNT,
        (oracle, arrivals) -> {
          Driver<Double, Keyed<String, R>> driver =
              new Driver<>(Watermarks.perKey(x -> "key", statistic.over().apply(oracle.window())));
          for (Arrival arrival : arrivals) {
            oracle.record(arrival);
            Keyed<String, R> result = driver.next(arrival.value());
            statistic.verify(result == null ? null : result.value(), oracle);
          }
        });
  }

  /** Results are worked out lazily, so a tracker that is seldom read takes other paths. */
  @ParameterizedTest
  @Execution(ExecutionMode.CONCURRENT)
  @MethodSource("statistics")
  <R> void occasionalReadingsMatchTheOracle(WindowKind kind, Statistic<R> statistic) {
    Random random = new Random(7);
    forEachScenario(
        kind,
        (oracle, arrivals) -> {
          Tracker<Double, R> tracker = Tracker.of(statistic.over().apply(oracle.window()));
          for (Arrival arrival : arrivals) {
            oracle.record(arrival);
            tracker.store(arrival.value());
            if (random.nextInt(12) == 0) {
              oracle.await(random.nextInt(3));
              statistic.verify(tracker.value().orElse(null), oracle);
            }
          }
        });
  }

  @ParameterizedTest
  @Execution(ExecutionMode.CONCURRENT)
  @MethodSource("statistics")
  <R> void aReadChangesNoLaterResultOfAKey(WindowKind kind, Statistic<R> statistic) {
    Random random = new Random(29);
    Oracle oracle = new Oracle(kind, 5, 1, true);
    WindowStatistic<Double, R> description = statistic.over().apply(oracle.window());
    KeyedTracker<Integer, Double, R> read = KeyedTracker.of(description);
    KeyedTracker<Integer, Double, R> unread = KeyedTracker.of(description);
    for (int i = 0; i < 600; i++) {
      // Whole numbers add up alike in any order. Some are stamped ahead, and some come after
      // silence.
      Double value = random.nextInt(6) == 0 ? Double.NaN : random.nextInt(9);
      oracle.approach(
          new Arrival(
              value,
              random.nextInt(25) == 0 ? 30 : random.nextInt(3) / 2,
              random.nextInt(9) == 0 ? -8 : random.nextInt(3)));
      if (random.nextInt(3) == 0) {
        read.values();
      }
      int key = random.nextInt(10);
      read.store(key, value);
      unread.store(key, value);
      if (i % 75 == 74) {
        assertThat(Rounded.text(new TreeMap<>(read.values())))
            .isEqualTo(Rounded.text(new TreeMap<>(unread.values())));
      }
    }
  }

  /** Deep enough for a tree of chunks, and for branches above leaves. */
  @ParameterizedTest
  @Execution(ExecutionMode.CONCURRENT)
  @MethodSource("statistics")
  <R> void largeWindowsMatchTheOracle(WindowKind kind, Statistic<R> statistic) {
    Random random = new Random(13);
    for (int size : new int[] {600, 4097}) {
      Oracle oracle = new Oracle(kind, size, 1, size < 1000);
      var driver = new Driver<>(statistic.over().apply(oracle.window()));
      for (Arrival arrival : Series.generate(random, 4 * size, size)) {
        oracle.record(arrival);
        R result = driver.next(arrival.value());
        if (random.nextInt(size / 3) == 0) {
          statistic.verify(result, oracle);
        }
      }
    }
  }

  /** At random points a tracker is replaced by one restored from it, some time later. */
  @ParameterizedTest
  @Execution(ExecutionMode.CONCURRENT)
  @MethodSource("statistics")
  <R> void aRestoredTrackerGoesOnAsTheOriginalWould(WindowKind kind, Statistic<R> statistic) {
    Random random = new Random(17);
    forEachScenario(
        kind,
        (oracle, arrivals) -> {
          WindowStatistic<Double, R> description = statistic.over().apply(oracle.window());
          Tracker<Double, R> tracker = Tracker.of(description);
          for (Arrival arrival : arrivals) {
            if (random.nextInt(25) == 0) {
              byte[] snapshot = tracker.snapshot();
              oracle.await(random.nextInt(4));
              tracker = Tracker.of(description);
              tracker.restore(snapshot);
              statistic.verify(tracker.value().orElse(null), oracle);
            }
            oracle.record(arrival);
            tracker.store(arrival.value());
            if (random.nextInt(6) == 0) {
              statistic.verify(tracker.value().orElse(null), oracle);
            }
          }
        });
  }

  /** Long runs of stores go through the stripes, and long runs of readings past the lock. */
  @ParameterizedTest
  @Execution(ExecutionMode.CONCURRENT)
  @MethodSource("statistics")
  <R> void busyTrackersMatchTheOracle(WindowKind kind, Statistic<R> statistic) {
    Random random = new Random(19);
    Oracle oracle = new Oracle(kind, 4, 3, true).sifting(kind.isSliced() || kind == WindowKind.ALL);
    WindowStatistic<Double, R> description = statistic.over().apply(oracle.window());
    Tracker<Double, R> tracker = Tracker.of(description);
    KeyedTracker<String, Double, R> keyed = KeyedTracker.of(description);
    int stored = 0;
    for (Arrival next : Series.generate(random, 4000, 30)) {
      oracle.record(
          new Arrival(next.value(), random.nextInt(150) == 0 ? 1 + random.nextInt(3) : 0, 0));
      tracker.store(next.value());
      keyed.store("key", next.value());
      if (random.nextInt(300) == 0 || ++stored % 1000 > 920) {
        statistic.verify(tracker.value().orElse(null), oracle);
        statistic.verify(keyed.value("key").orElse(null), oracle);
      }
    }
  }

  @ParameterizedTest
  @Execution(ExecutionMode.CONCURRENT)
  @MethodSource("rankings")
  void aBusyMarkGivesTheVeryElementThatItGot(WindowKind kind, Ranking ranking) {
    Random random = new Random(23);
    Oracle oracle = new Oracle(kind, 4, 1, true);
    HighWaterMark<Double> mark = mark(ranking, oracle.window());
    for (int i = 0; i < 6000; i++) {
      Double value = (double) random.nextInt(100);
      oracle.record(new Arrival(value, random.nextInt(100) == 0 ? 1 : 0, 0));
      mark.store(value);
      if (random.nextInt(100) == 0) {
        assertThat(mark.value().orElse(null)).isSameAs(ranking.best(oracle.contents()));
      }
    }
  }

  @ParameterizedTest
  @Execution(ExecutionMode.CONCURRENT)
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

  /**
   * The comparator fails on any call, even one between two elements stored long ago. It fails no
   * two elements in a row, which would rightly start a window of one afresh.
   */
  @ParameterizedTest
  @Execution(ExecutionMode.CONCURRENT)
  @EnumSource(WindowKind.class)
  void aFailingComparatorLeavesTheWindowAsItWas(WindowKind kind) {
    Random random = new Random(11);
    Comparator<Double> flaky =
        (a, b) -> {
          if (!lastFailed && random.nextInt(60) == 0) {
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

  @ParameterizedTest
  @Execution(ExecutionMode.CONCURRENT)
  @EnumSource(mode = EnumSource.Mode.MATCH_NONE, names = ".*HOLDING")
  void aFailingTestOrOrderOfATopLeavesTheWindowAsItWas(WindowKind kind) {
    Random random = new Random(37);
    Comparator<Double> flaky =
        (a, b) -> {
          if (!lastFailed && random.nextInt(200) == 0) {
            throw new IllegalStateException("flaky");
          }
          return Double.compare(a, b);
        };
    assertSkipsFailures(
        kind, w -> Watermarks.top(w, 3, flaky), w -> Watermarks.top(w, 3, Double::compare));
    assertSkipsFailures(
        kind,
        w ->
            Watermarks.<Double>movingQuantile(w.<Double>where(x -> flaky.compare(x, 0.0) > 0), 0.5),
        w -> Watermarks.<Double>movingQuantile(w.<Double>where(x -> x.compareTo(0.0) > 0), 0.5));
  }

  private <R> void assertSkipsFailures(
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
            lastFailed = actual.failure() != null;
            if (!lastFailed) {
              assertThat(result)
                  .as("%s", oracle.window())
                  .isEqualTo(expected.next(arrival.value()));
            } else {
              assertThat(actual.failure()).hasMessage("flaky");
              failures.incrementAndGet();
            }
          }
        });
    assertThat(failures).hasValueGreaterThan(5);
  }

  private static void forEachScenario(WindowKind kind, BiConsumer<Oracle, List<Arrival>> test) {
    Random random = new Random(2026);
    for (int size : SIZES) {
      int minCount = random.nextBoolean() ? 1 : 1 + random.nextInt(size);
      int length = kind == WindowKind.ALL ? 60 + size : 80 + 3 * size;
      test.accept(
          new Oracle(kind, size, minCount, random.nextInt(3) == 0).sifting(random.nextInt(3) == 0),
          Series.generate(random, length, size));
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
