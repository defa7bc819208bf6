package io.github.watermarks.bench;

import static java.time.Duration.ofSeconds;

import io.github.watermarks.Tracker;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import reactor.test.scheduler.VirtualTimeScheduler;

/** The longest that one element takes in a window of a million: the price of amortised O(1). */
final class Pauses {

  private static final int SIZE = 1_000_000;
  private static final int RUNS = 5;

  private Pauses() {}

  static String table() {
    Double[] random = Input.RANDOM.generate();
    Double[] falling = Input.FALLING.generate();
    Table table =
        new Table(
            "The longest pause at n = 1,000,000, in milliseconds",
            List.of("", "count window, sliding", "time window, all expiring at once"));
    Footprint.statistics()
        .forEach(
            (name, statistic) ->
                table.row(
                    name,
                    bestMillis(
                        () -> sliding(Tracker.of(statistic.apply(Window.count(SIZE))), random)),
                    bestMillis(() -> expiring(statistic, falling))));
    return table.toString();
  }

  /** From empty through two turnovers, so growing arrays and garbage collections count too. */
  private static long sliding(Tracker<Double, ?> tracker, Double[] values) {
    long longest = 0;
    for (int i = 0; i < 3 * SIZE; i++) {
      longest = Math.max(longest, timeOne(tracker, values[i % values.length]));
    }
    return longest;
  }

  private static long expiring(
      Function<Window<Object>, WindowStatistic<Double, ?>> statistic, Double[] values) {
    VirtualTimeScheduler clock = VirtualTimeScheduler.create();
    Tracker<Double, ?> tracker = Tracker.of(statistic.apply(Window.time(ofSeconds(1), clock)));
    Arrays.stream(values, 0, SIZE).forEach(value -> timeOne(tracker, value));
    clock.advanceTimeBy(ofSeconds(1));
    return timeOne(tracker, values[0]);
  }

  private static long timeOne(Tracker<Double, ?> tracker, Double value) {
    long start = System.nanoTime();
    tracker.store(value);
    var unused = tracker.value();
    return System.nanoTime() - start;
  }

  private static double bestMillis(Supplier<Long> nanos) {
    return Scores.best(DoubleStream.generate(() -> nanos.get() / 1e6).limit(RUNS));
  }
}
