package io.github.watermarks.bench;

import static java.time.Duration.ofMillis;
import static java.util.Objects.requireNonNull;

import io.github.watermarks.Tracker;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.stream.LongStream;
import reactor.test.scheduler.VirtualTimeScheduler;

/**
 * The longest that one call takes in a window of a million. Each figure is the best of five runs.
 */
final class Pauses {

  private static final int SIZE = 1_000_000;
  private static final int RUNS = 5;
  private static final List<GarbageCollectorMXBean> COLLECTORS =
      ManagementFactory.getGarbageCollectorMXBeans();

  private Pauses() {}

  static String tables() {
    Double[] random = Input.RANDOM.generate();
    Double[] falling = Input.FALLING.generate();
    Table table =
        new Table(
            "The longest store and read at n = 1,000,000, in microseconds",
            List.of(
                "",
                "sliding",
                "sliding, with collections",
                "first reading",
                "half expiring",
                "all expiring"));
    Footprint.statistics()
        .forEach(
            (name, statistic) ->
                table.row(
                    name,
                    best(() -> sliding(statistic, random, false)),
                    best(() -> sliding(statistic, random, true)),
                    best(() -> afterFilling(statistic, falling, 0)),
                    best(() -> afterFilling(statistic, falling, SIZE / 2)),
                    best(() -> afterFilling(statistic, falling, SIZE))));
    return table + snapshots();
  }

  /** From empty through two turnovers. The collector pauses whichever thread is running. */
  private static long sliding(
      Function<Window<Object>, WindowStatistic<Double, ?>> statistic,
      Double[] values,
      boolean withCollections) {
    Tracker<Double, ?> tracker = Tracker.of(statistic.apply(Window.count(SIZE)));
    long longest = 0;
    long collections = collections();
    for (int i = 0; i < 3 * SIZE; i++) {
      long nanos = timeOne(tracker, values[i % values.length]);
      if (nanos > longest) {
        long before = collections;
        collections = collections();
        longest = withCollections || collections == before ? nanos : longest;
      }
    }
    return longest;
  }

  private static long afterFilling(
      Function<Window<Object>, WindowStatistic<Double, ?>> statistic,
      Double[] values,
      int expiring) {
    VirtualTimeScheduler clock = VirtualTimeScheduler.create();
    Tracker<Double, ?> tracker = filled(statistic, values, SIZE, clock);
    clock.advanceTimeBy(ofMillis(expiring));
    return timeOne(tracker, values[SIZE]);
  }

  private static String snapshots() {
    Double[] values = Input.RANDOM.generate();
    Table table =
        new Table(
            "Snapshots of a time window",
            List.of("", "bytes a number", "ms to save", "ms to restore"));
    for (String name : List.of("movingSummary", "movingQuantile")) {
      for (int size : new int[] {SIZE / 10, SIZE, 10 * SIZE}) {
        Tracker<Double, ?> tracker =
            filled(
                requireNonNull(Footprint.statistics().get(name)),
                values,
                size,
                VirtualTimeScheduler.create());
        double saving = best(() -> time(tracker::snapshot)) / 1000;
        byte[] saved = tracker.snapshot();
        double restoring =
            best(
                () -> {
                  tracker.reset();
                  return time(() -> tracker.restore(saved));
                });
        table.row(
            String.format(Locale.ROOT, "%s of %,d", name, size),
            (double) saved.length / size,
            saving,
            restoring / 1000);
      }
    }
    return table.toString();
  }

  /** One element a millisecond, and no reading. */
  private static Tracker<Double, ?> filled(
      Function<Window<Object>, WindowStatistic<Double, ?>> statistic,
      Double[] values,
      int size,
      VirtualTimeScheduler clock) {
    Tracker<Double, ?> tracker = Tracker.of(statistic.apply(Window.time(ofMillis(size), clock)));
    for (int i = 0; i < size; i++) {
      clock.advanceTimeBy(ofMillis(1));
      tracker.store(values[i % values.length]);
    }
    return tracker;
  }

  private static long timeOne(Tracker<Double, ?> tracker, Double value) {
    long start = System.nanoTime();
    tracker.store(value);
    var unused = tracker.value();
    return System.nanoTime() - start;
  }

  private static long time(Runnable call) {
    long start = System.nanoTime();
    call.run();
    return System.nanoTime() - start;
  }

  private static long collections() {
    return COLLECTORS.stream().mapToLong(GarbageCollectorMXBean::getCollectionCount).sum();
  }

  private static double best(LongSupplier nanos) {
    return (double) LongStream.generate(nanos).limit(RUNS).min().orElseThrow() / 1000;
  }
}
