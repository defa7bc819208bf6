package io.github.watermarks.oracle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.github.watermarks.PeriodOptions;
import io.github.watermarks.Watermarks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import reactor.test.publisher.TestPublisher;

/** Every statistic, period by period, with disorder, grace and keys. */
class PeriodsMatrixTest {

  private record Slot(long start, int key) {}

  static Stream<Arguments> statistics() {
    return Arrays.stream(WindowKind.values())
        .filter(kind -> kind.isTimed() && !kind.isHolding())
        .flatMap(
            kind ->
                Statistic.all().stream()
                    .filter(
                        each -> each.isFor().test(kind) && !each.name().equals("timeWeightedMean"))
                    .map(each -> arguments(kind, each)));
  }

  @ParameterizedTest
  @Execution(ExecutionMode.CONCURRENT)
  @MethodSource("statistics")
  <R> void eachPeriodMatchesTheOracleAndComesOnTime(WindowKind kind, Statistic<R> statistic) {
    Random random = new Random(27);
    for (int size : new int[] {1, 2, 5, 8, 33, 200}) {
      int grace = kind.isEventTime() ? random.nextInt(2 * size) : 0;
      Oracle oracle =
          new Oracle(kind, size, 1 + random.nextInt(2), random.nextBoolean())
              .sifting(random.nextInt(3) == 0);
      int[] key = {0};
      TestPublisher<Double> source = TestPublisher.create();
      Map<Slot, R> results = new LinkedHashMap<>();
      source
          .flux()
          .transform(
              Watermarks.tumblingPerKey(
                  x -> key[0],
                  statistic.over().apply(oracle.window()),
                  PeriodOptions.defaults().sharedClock().grace(Oracle.TICK.multipliedBy(grace))))
          .subscribe(
              result -> {
                long start = result.value().start().toEpochMilli() / Oracle.TICK.toMillis();
                results.merge(
                    new Slot(start, result.key()), result.value().value(), (once, twice) -> null);
              });

      Map<Slot, List<Oracle.Entry>> expected = new HashMap<>();
      long present = Long.MIN_VALUE;
      int lateInARow = 0;
      for (Arrival arrival : Series.generate(random, 100 + 4 * size, size)) {
        oracle.approach(arrival);
        key[0] = random.nextInt(3);
        present = kind.isEventTime() && !kind.endsNow() ? present : Math.max(present, oracle.now());
        long start = Math.floorDiv(oracle.time(), size) * size;
        lateInARow = start + size + grace > present ? 0 : lateInARow + 1;
        if (lateInARow > 2) {
          // It could end the trial of a leap, which the tests of wrong clocks are about.
          continue;
        }
        if (lateInARow == 0) {
          expected
              .computeIfAbsent(new Slot(start, key[0]), slot -> new ArrayList<>())
              .add(new Oracle.Entry(arrival.value(), oracle.time()));
        }
        present = Math.max(present, oracle.time());
        source.next(arrival.value());

        long closedUpTo = present - size - grace;
        assertThat(results.size())
            .isEqualTo(
                expected.entrySet().stream()
                    .filter(each -> each.getKey().start() <= closedUpTo)
                    .filter(
                        each ->
                            results.containsKey(each.getKey())
                                || statistic.hasResult().test(oracle.periodOf(each.getValue())))
                    .count());
      }
      source.complete();

      assertThat(results.keySet()).map(Slot::start).isSorted();
      assertThat(expected.keySet()).containsAll(results.keySet());
      expected.forEach(
          (slot, entries) -> statistic.verify(results.get(slot), oracle.periodOf(entries)));
    }
  }
}
