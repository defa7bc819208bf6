package io.github.watermarks.oracle;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.Alarm;
import io.github.watermarks.Keyed;
import io.github.watermarks.PeriodOptions;
import io.github.watermarks.Resumable;
import io.github.watermarks.Rounded;
import io.github.watermarks.Watermarks;
import io.github.watermarks.WindowStatistic;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Sinks;

/** Every way to run every statistic, saved and restored at random places, beside an uncut run. */
class ResumingMatrixTest {

  static Stream<Arguments> statistics() {
    return MatrixTest.statistics();
  }

  @ParameterizedTest
  @Execution(ExecutionMode.CONCURRENT)
  @MethodSource("statistics")
  <R> void aCutRunGivesTheResultsOfAnUncutOne(WindowKind kind, Statistic<R> statistic) {
    Random random = new Random(49);
    for (int size : new int[] {1, 4, 30}) {
      Oracle oracle =
          new Oracle(kind, size, size == 4 ? 2 : 1, random.nextInt(3) == 0)
              .sifting(random.nextInt(3) == 0);
      List<Pair<?>> pairs = new ArrayList<>();
      ways(oracle, statistic.over().apply(oracle.window()), statistic.name())
          .forEach(way -> pairs.add(Pair.of(way)));
      for (Arrival arrival : Series.generate(random, 100 + 3 * size, size)) {
        // Whole numbers add up alike in any order.
        Double value =
            Double.isFinite(arrival.value())
                ? Double.valueOf(Math.rint(arrival.value() % 16) + 0.0)
                : arrival.value();
        oracle.approach(arrival);
        for (Pair<?> pair : pairs) {
          if (random.nextInt(12) == 0) {
            pair.cut();
          }
          pair.next(value);
        }
      }
      oracle.await(300);
      pairs.forEach(Pair::compare);
    }
  }

  private static <R> List<Function<Flux<Double>, ? extends Flux<?>>> ways(
      Oracle oracle, WindowStatistic<Double, R> statistic, String name) {
    Alarm<Object> rule =
        Alarm.when(result -> Rounded.text(result).hashCode() % 2 == 0)
            .firingAfter(Oracle.TICK)
            .on(oracle.clock);
    List<Function<Flux<Double>, ? extends Flux<?>>> ways = new ArrayList<>();
    ways.add(statistic);
    ways.add(Watermarks.<Double, R>withElement(statistic));
    ways.add(Watermarks.<Double, R>withPrevious(statistic));
    ways.add(Watermarks.<Double, Integer, R>perKey(ResumingMatrixTest::keyOf, statistic));
    ways.add(Watermarks.<Double, R>live(statistic));
    ways.add(Watermarks.<Double, Integer, R>livePerKey(ResumingMatrixTest::keyOf, statistic));
    ways.add(Watermarks.<Double, R>alarm(statistic, rule.clearedInSilence()));
    ways.add(
        Watermarks.<Double, Integer, R>alarmPerKey(ResumingMatrixTest::keyOf, statistic, rule)
            .retiringAfter(ofSeconds(20)));
    ways.add(
        Watermarks.<Double, Integer, R>alarmPerKey(
                ResumingMatrixTest::keyOf,
                statistic,
                Alarm.silentFor(ofSeconds(1)).on(oracle.clock))
            .expecting(Set.of(9)));
    // By timestamps alone it would run on by the real clock. The fixtures have that case.
    if (!oracle.kind.isEventTime() || oracle.kind.endsNow()) {
      ways.add(
          Watermarks.<Double, Integer, String>topKeys(
              ResumingMatrixTest::keyOf, statistic.<Double, String>map(Rounded::text), 2));
    }
    if (name.equals("max")) {
      ways.add(Watermarks.<Double>newHigh(oracle.window()));
      ways.add(
          Watermarks.<Double, Integer, Double>perKey(
              ResumingMatrixTest::keyOf, Watermarks.<Double>newLow(oracle.window())));
    }
    if (oracle.kind.isTimed() && !oracle.kind.isHolding() && !name.equals("timeWeightedMean")) {
      PeriodOptions options =
          oracle.kind.isEventTime()
              ? PeriodOptions.defaults().advancingInSilence(oracle.clock)
              : PeriodOptions.defaults();
      ways.add(Watermarks.<Double, R>tumbling(statistic));
      ways.add(Watermarks.<Double, R>everyPeriod(statistic, options));
      ways.add(Watermarks.<Double, Integer, R>tumblingPerKey(ResumingMatrixTest::keyOf, statistic));
      ways.add(
          Watermarks.<Double, Integer, R>tumblingPerKey(
              ResumingMatrixTest::keyOf, statistic, options));
      ways.add(
          Watermarks.<Double, Integer, R>tumblingPerKey(
              ResumingMatrixTest::keyOf, statistic, options.sharedClock()));
    }
    return ways;
  }

  /** One transformer twice, on one source. */
  private static final class Pair<R> {
    private final Function<Flux<Double>, Flux<R>> way;
    private final Sinks.Many<Double> source = Sinks.many().multicast().directBestEffort();
    private final List<R> uncut = new ArrayList<>();
    private final List<R> cut = new ArrayList<>();
    private final Disposable whole;
    private Resumable<Double, R> resumable;
    private Disposable part;

    @SuppressWarnings("unchecked") // each way gives some one type of result
    static Pair<?> of(Function<Flux<Double>, ? extends Flux<?>> way) {
      return new Pair<>((Function<Flux<Double>, Flux<Object>>) way);
    }

    private Pair(Function<Flux<Double>, Flux<R>> way) {
      this.way = way;
      this.whole = source.asFlux().transform(way).subscribe(uncut::add);
      this.resumable = Resumable.of(way);
      this.part = source.asFlux().transform(resumable).subscribe(cut::add);
    }

    void next(Double value) {
      source.tryEmitNext(value);
    }

    void cut() {
      byte[] snapshot = resumable.snapshot();
      part.dispose();
      resumable = Resumable.of(way);
      resumable.restore(snapshot);
      part = source.asFlux().transform(resumable).subscribe(cut::add);
    }

    void compare() {
      whole.dispose();
      part.dispose();
      assertThat(texts(cut)).as("%s", way).containsExactlyElementsOf(texts(uncut));
    }

    /** Keys whose windows change at one time come in no fixed order, and rounding is no change. */
    private List<String> texts(List<R> results) {
      if (!way.toString().startsWith("live")) {
        return results.stream().map(Rounded::text).toList();
      }
      List<String> texts = new ArrayList<>();
      results.stream()
          .sorted(
              Comparator.comparing(
                  each -> each instanceof Keyed<?, ?> keyed ? (Integer) keyed.key() : 0))
          .map(Rounded::text)
          .filter(text -> texts.isEmpty() || !texts.get(texts.size() - 1).equals(text))
          .forEachOrdered(texts::add);
      return texts;
    }
  }

  private static int keyOf(Double value) {
    return value.isNaN() ? 0 : Math.floorMod((int) (double) value, 3);
  }
}
