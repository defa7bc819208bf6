package io.github.watermarks.bench;

import io.github.watermarks.Tracker;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.openjdk.jol.info.GraphLayout;
import org.reactivestreams.Subscription;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Scheduler;
import reactor.test.scheduler.VirtualTimeScheduler;

/** Retained memory, by JOL. */
final class Footprint {

  private static final int HELD = 100_000;
  private static final Duration SPAN = Duration.ofMinutes(1);

  private Footprint() {}

  static String tables() {
    return perElement() + "" + perKey() + afterABurst();
  }

  /** Falling input, since that makes a max keep everything. */
  private static Table perElement() {
    Table table =
        new Table(
            "Bytes for each of 100,000 retained elements, without the elements",
            List.of("", "count window", "time window"));
    statistics()
        .forEach(
            (name, statistic) -> {
              VirtualTimeScheduler clock = VirtualTimeScheduler.create();
              Tracker<Double, ?> counted = Tracker.of(statistic.apply(Window.count(HELD)));
              Tracker<Double, ?> timed = Tracker.of(statistic.apply(Window.time(SPAN, clock)));
              fill(counted, 2 * HELD + 1);
              fill(timed, HELD);
              table.row(name, bytes(counted) / HELD, bytes(timed) / HELD);
            });
    return table;
  }

  private static Table perKey() {
    Scheduler clock = VirtualTimeScheduler.create();
    return new Table(
            "Bytes for each of 100,000 keys, with its Integer key and one element",
            List.of("", "max"))
        .row("count window", bytesAKey(Window.count(10_000)))
        .row("time window", bytesAKey(Window.time(SPAN, clock)))
        .row("event-time window", bytesAKey(Window.eventTime(SPAN, Instant::ofEpochSecond)));
  }

  private static Table afterABurst() {
    Table table =
        new Table(
            "Kilobytes of a time window around a burst of 100,000",
            List.of("", "before", "during", "after"));
    statistics()
        .forEach(
            (name, statistic) -> {
              VirtualTimeScheduler clock = VirtualTimeScheduler.create();
              Tracker<Double, ?> tracker = Tracker.of(statistic.apply(Window.time(SPAN, clock)));
              fill(tracker, 1);
              double before = bytes(tracker);
              fill(tracker, HELD);
              double during = bytes(tracker);
              clock.advanceTimeBy(SPAN);
              fill(tracker, 1);
              table.row(name, before / 1000, during / 1000, bytes(tracker) / 1000);
            });
    return table;
  }

  static Map<String, Function<Window<Object>, WindowStatistic<Double, ?>>> statistics() {
    Map<String, Function<Window<Object>, WindowStatistic<Double, ?>>> statistics =
        new LinkedHashMap<>();
    statistics.put("max", Watermarks::<Double>max);
    statistics.put("minMax", Watermarks::<Double>minMax);
    statistics.put("movingSummary", Watermarks::<Double>movingSummary);
    statistics.put("movingSumOfSquares", Watermarks::<Double>movingSumOfSquares);
    statistics.put("movingQuantile", window -> Watermarks.<Double>movingQuantile(window, 0.5));
    return statistics;
  }

  /** Ends with a reading, which builds whatever a result needs. */
  private static void fill(Tracker<Double, ?> tracker, int count) {
    for (int i = count; i > 0; i--) {
      tracker.store((double) i);
    }
    var unused = tracker.value();
  }

  private static double bytes(Object root) {
    GraphLayout graph = GraphLayout.parseInstance(root);
    return (double) graph.totalSize() - graph.getClassSizes().count(Double.class);
  }

  private static double bytesAKey(Window<? super Integer> window) {
    List<Subscription> running = new ArrayList<>();
    Flux.range(0, HELD)
        .concatWith(Flux.never())
        .transform(Watermarks.perKey(key -> key, Watermarks.<Integer>max(window)))
        .doOnSubscribe(running::add)
        .subscribe();
    return bytes(running) / HELD;
  }
}
