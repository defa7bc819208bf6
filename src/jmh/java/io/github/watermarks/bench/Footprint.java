package io.github.watermarks.bench;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;

import io.github.watermarks.Distribution;
import io.github.watermarks.KeyedTracker;
import io.github.watermarks.Tracker;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.MockClock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.openjdk.jol.info.GraphLayout;
import org.reactivestreams.Subscription;
import reactor.core.publisher.Flux;
import reactor.test.scheduler.VirtualTimeScheduler;

/** Retained memory, by JOL, without the elements themselves. */
final class Footprint {

  private static final int HELD = 100_000;
  private static final Duration SPAN = Latencies.SPAN;

  private Footprint() {}

  static String tables() {
    return ofExactWindows() + "" + ofLatencies() + ofKeys() + ofThreeWindows() + ofDistinctValues();
  }

  static Map<String, Function<Window<Object>, WindowStatistic<Double, ?>>> statistics() {
    Map<String, Function<Window<Object>, WindowStatistic<Double, ?>>> statistics =
        new LinkedHashMap<>();
    statistics.put("max", Watermarks::<Double>max);
    statistics.put("minMax", Watermarks::<Double>minMax);
    statistics.put("movingSummary", Watermarks::<Double>movingSummary);
    statistics.put("movingReduce", window -> Watermarks.<Double>movingReduce(window, Double::sum));
    statistics.put("movingQuantile", window -> Watermarks.<Double>movingQuantile(window, 0.5));
    statistics.put(
        "movingQuantiles", window -> Watermarks.<Double>movingQuantiles(window, Latencies.QS));
    statistics.put(
        "approximateQuantiles",
        window -> Watermarks.<Double>approximateQuantiles(window, Latencies.QS, 0.01));
    return statistics;
  }

  /** Falling input makes a max keep everything. */
  private static Table ofExactWindows() {
    Table table =
        new Table(
            "Bytes of a time window",
            List.of("", "each of 100,000, falling", "each of 100,000, random", "two left of 250"));
    statistics()
        .forEach(
            (name, statistic) ->
                table.row(
                    name,
                    sliding(statistic, Input.FALLING, 3 * HELD, 0) / HELD,
                    sliding(statistic, Input.RANDOM, 3 * HELD, 0) / HELD,
                    sliding(statistic, Input.FALLING, 250, 4)));
    return table;
  }

  private static double sliding(
      Function<Window<Object>, WindowStatistic<Double, ?>> statistic,
      Input input,
      int fast,
      int slow) {
    VirtualTimeScheduler clock = VirtualTimeScheduler.create();
    Tracker<Double, ?> tracker = Tracker.of(statistic.apply(Window.time(SPAN, clock)));
    Double[] values = input.generate();
    for (int i = 0; i < fast + slow; i++) {
      clock.advanceTimeBy(SPAN.dividedBy(i < fast ? HELD : 2));
      tracker.store(values[i]);
      var unused = tracker.value();
    }
    return bytes(tracker) - bytes(clock);
  }

  private static Table ofLatencies() {
    Table table =
        new Table(
            "Kilobytes of a summary and three quantiles over a minute, by values a second",
            List.of("", "one in all", "1,000", "1,000,000"));
    int[] rates = {0, 1000, 1_000_000};
    for (int slices : new int[] {60, 6}) {
      table.row(
          "ours, " + slices + " slices",
          Arrays.stream(rates).mapToDouble(rate -> ours(slices, rate)).toArray());
    }
    return table.row(
        "Micrometer, 6 buffers", Arrays.stream(rates).mapToDouble(Footprint::theirs).toArray());
  }

  private static double ours(int slices, int rate) {
    VirtualTimeScheduler clock = VirtualTimeScheduler.create();
    Tracker<Double, ?> tracker = Tracker.of(Latencies.statistic(Latencies.window(clock, slices)));
    feed(rate, tracker::store, clock::advanceTimeBy);
    double beforeReading = bytes(tracker);
    var unused = tracker.value();
    return (Math.max(beforeReading, bytes(tracker)) - bytes(clock)) / 1000;
  }

  private static double theirs(int rate) {
    MockClock clock = new MockClock();
    DistributionSummary summary = Latencies.micrometer(clock, 6, true);
    feed(rate, summary::record, clock::add);
    return bytes(summary) / 1000;
  }

  private static void feed(int rate, Consumer<Double> store, Consumer<Duration> wait) {
    Double[] values = Latencies.generate(Input.LENGTH);
    store.accept(values[0]);
    for (int i = 0; i < 70 * rate; i++) {
      if (i % (rate / 1000) == 0) {
        wait.accept(ofMillis(1));
      }
      store.accept(values[i % values.length]);
    }
  }

  private static Table ofThreeWindows() {
    VirtualTimeScheduler clock = VirtualTimeScheduler.create();
    KeyedTracker<String, Double, Map<Duration, Distribution>> routes =
        KeyedTracker.of(
            Watermarks.each(
                List.of(ofMinutes(1), ofMinutes(5), ofMinutes(15)),
                span ->
                    Watermarks.movingDistribution(
                        Window.time(span, clock).resolution(span.dividedBy(12)), 0.01)));
    for (Double value : Latencies.generate(100 * 20 * 60)) {
      clock.advanceTimeBy(ofMillis(10));
      routes.store("/orders", value);
    }
    Distribution longest = routes.value("/orders").orElseThrow().get(ofMinutes(15));
    return new Table(
            "A key with distributions of 1, 5 and 15 minutes in 12 slices each, at 100 values a second",
            List.of("", "KB", "buckets of 15 minutes", "their bytes to send"))
        .row(
            "each",
            (bytes(routes) - bytes(clock)) / 1000,
            longest.buckets().size(),
            longest.toBytes().length);
  }

  private static Table ofDistinctValues() {
    VirtualTimeScheduler clock = VirtualTimeScheduler.create();
    Tracker<Double, Long> tracker = Tracker.of(Watermarks.distinctCount(Window.time(SPAN, clock)));
    IntStream.range(0, 1_000_000).forEach(value -> tracker.store((double) value));
    return new Table("A million different values in a time window", List.of("", "MB"))
        .row("distinctCount", (bytes(tracker) - bytes(clock)) / 1e6);
  }

  private static Table ofKeys() {
    Table table =
        new Table(
            "Bytes for each of 100,000 keys, with its Integer key and one element",
            List.of(
                "", "perKey, count", "perKey, time", "perKey, event time", "KeyedTracker, time"));
    Window<Object> timed = Window.time(SPAN, VirtualTimeScheduler.create());
    Window<Object> events = Window.eventTime(SPAN, element -> Instant.EPOCH);
    statistics()
        .forEach(
            (name, statistic) -> {
              KeyedTracker<Integer, Double, ?> tracker = KeyedTracker.of(statistic.apply(timed));
              IntStream.range(0, HELD).forEach(key -> tracker.store(key, 1.0));
              table.row(
                  name,
                  perKey(statistic.apply(Window.count(10_000))),
                  perKey(statistic.apply(timed)),
                  perKey(statistic.apply(events)),
                  bytes(tracker) / HELD);
            });
    return table;
  }

  private static double perKey(WindowStatistic<Double, ?> statistic) {
    List<Subscription> running = new ArrayList<>();
    Flux.range(0, HELD)
        .map(Integer::doubleValue)
        .concatWith(Flux.never())
        .transform(Watermarks.perKey(Double::intValue, statistic))
        .doOnSubscribe(running::add)
        .subscribe();
    return bytes(running) / HELD;
  }

  private static double bytes(Object root) {
    GraphLayout graph = GraphLayout.parseInstance(root);
    return (double) graph.totalSize() - graph.getClassSizes().count(Double.class);
  }
}
