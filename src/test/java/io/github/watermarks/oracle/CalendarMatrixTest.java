package io.github.watermarks.oracle;

import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.github.watermarks.Tracker;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import java.time.Duration;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import reactor.util.function.Tuple2;

/** Every statistic over each kind of calendar window, against the oracle of its current hour. */
class CalendarMatrixTest {
  private static final int HOUR = (int) Duration.ofHours(1).dividedBy(Oracle.TICK);

  /** A rate's start has tests of its own. */
  static Stream<Arguments> statistics() {
    return Stream.of(WindowKind.TIME, WindowKind.EVENT_TIME, WindowKind.ENDING_NOW)
        .flatMap(
            kind ->
                Statistic.all().stream()
                    .filter(each -> each.isFor().test(kind) && !each.drifts())
                    .map(each -> arguments(kind, each)));
  }

  @ParameterizedTest
  @Execution(ExecutionMode.CONCURRENT)
  @MethodSource("statistics")
  <R> void eachWayToRunOneMatchesTheOracle(WindowKind kind, Statistic<R> statistic) {
    Random random = new Random(41);
    for (boolean busy : List.of(false, true)) {
      Oracle oracle = new Oracle(kind, HOUR, busy ? 1 : 2, true).sifting(busy);
      WindowStatistic<Double, R> description =
          statistic.over().apply(oracle.withOptions(calendar(oracle)));
      var operator = new Driver<>(description);
      Driver<Double, Tuple2<Double, R>> previous =
          new Driver<>(Watermarks.withPrevious(description));
      Tracker<Double, R> tracker = Tracker.of(description);
      List<Oracle.Entry> held = new ArrayList<>();
      long hour = Long.MIN_VALUE;

      for (Arrival next : Series.generate(random, busy ? 1500 : 400, 20)) {
        int pause =
            random.nextInt(busy ? 300 : 30) == 0
                ? HOUR / 2
                : busy && random.nextInt(80) > 0 ? 0 : next.pause();
        oracle.approach(new Arrival(next.value(), pause, next.lateness()));
        long latest = Math.floorDiv(kind.endsNow() ? oracle.now() : oracle.time(), HOUR);
        if (latest > hour) {
          hour = latest;
          held.clear();
        }
        boolean checks = !busy || random.nextInt(100) == 0;
        Tuple2<Double, R> pair = previous.next(next.value());
        if (checks) {
          statistic.verify(pair == null ? null : pair.getT2(), oracle.periodOf(held));
        }
        if (Math.floorDiv(oracle.time(), HOUR) == hour) {
          held.add(new Oracle.Entry(next.value(), oracle.time()));
        }
        R result = operator.next(next.value());
        tracker.store(next.value());
        if (random.nextInt(busy ? 400 : 25) == 0) {
          byte[] snapshot = tracker.snapshot();
          tracker = Tracker.of(description);
          tracker.restore(snapshot);
        }
        if (checks) {
          statistic.verify(result, oracle.periodOf(held));
          statistic.verify(tracker.value().orElse(null), oracle.periodOf(held));
        }
      }
    }
  }

  private static Window<? super Double> calendar(Oracle oracle) {
    if (!oracle.kind.isEventTime()) {
      return Window.calendar(ChronoUnit.HOURS, ZoneOffset.UTC, oracle.clock);
    }
    Window<Double> events =
        Window.calendar(ChronoUnit.HOURS, ZoneOffset.UTC, element -> oracle.timestamp());
    return oracle.kind.endsNow() ? events.endingNow(oracle.clock) : events;
  }
}
