package io.github.watermarks.bench;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;

import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;

/**
 * The highest keys beside a live flow of the same, and distinct values beside a hand-written count.
 */
@State(Scope.Thread)
@OperationsPerInvocation(Input.LENGTH)
public class AcrossBenchmark {
  record Reading(Integer key, double value) {}

  @Param({"1000", "100000"})
  public int keys;

  private final WindowStatistic<Reading, Double> mean =
      Watermarks.movingSummary(Window.time(ofMinutes(1)).resolution(ofSeconds(10)), Reading::value)
          .map(Summary::mean);
  private Reading[] readings = {};
  private Integer[] values = {};

  @Setup
  public void prepare() {
    SplittableRandom random = new SplittableRandom(53);
    Integer[] all = IntStream.range(0, keys).boxed().toArray(Integer[]::new);
    readings = new Reading[Input.LENGTH];
    Arrays.setAll(readings, i -> new Reading(all[random.nextInt(keys)], random.nextDouble()));
    values = Arrays.stream(readings).map(Reading::key).toArray(Integer[]::new);
    System.gc();
  }

  @Benchmark
  public void livePerKey(Blackhole blackhole) {
    Sink.run(readings, Watermarks.livePerKey(Reading::key, mean), blackhole);
  }

  @Benchmark
  public void topKeys(Blackhole blackhole) {
    Sink.run(readings, Watermarks.topKeys(Reading::key, mean, 10), blackhole);
  }

  @Benchmark
  public void distinctOfCount(Blackhole blackhole) {
    Sink.run(values, Watermarks.distinctCount(Window.count(keys)), blackhole);
  }

  @Benchmark
  public void distinctOfCountByHand(Blackhole blackhole) {
    Map<Integer, Integer> counts = new HashMap<>();
    ArrayDeque<Integer> window = new ArrayDeque<>();
    Sink.run(
        values,
        flux ->
            flux.map(
                value -> {
                  if (window.size() == keys) {
                    leave(counts, window.remove());
                  }
                  window.add(value);
                  counts.merge(value, 1, Integer::sum);
                  return (long) counts.size();
                }),
        blackhole);
  }

  @Benchmark
  public void distinctOfTime(Blackhole blackhole) {
    Sink.run(values, Watermarks.distinctCount(Window.time(ofMillis(10))), blackhole);
  }

  @Benchmark
  public void distinctOfTimeByHand(Blackhole blackhole) {
    record Stamped(Integer value, long nanos) {}
    Map<Integer, Integer> counts = new HashMap<>();
    ArrayDeque<Stamped> window = new ArrayDeque<>();
    Sink.run(
        values,
        flux ->
            flux.map(
                value -> {
                  long now = System.nanoTime();
                  while (!window.isEmpty() && now - window.element().nanos() >= 10_000_000) {
                    leave(counts, window.remove().value());
                  }
                  window.add(new Stamped(value, now));
                  counts.merge(value, 1, Integer::sum);
                  return (long) counts.size();
                }),
        blackhole);
  }

  private static void leave(Map<Integer, Integer> counts, Integer value) {
    counts.computeIfPresent(value, (same, count) -> count == 1 ? null : count - 1);
  }
}
