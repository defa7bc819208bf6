package io.github.watermarks.bench;

import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import java.util.Arrays;
import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;

/** A max of the last 1,000 for each key, with keys that come in random order. */
@State(Scope.Thread)
@OperationsPerInvocation(Input.LENGTH)
public class PerKeyBenchmark {

  record Reading(Integer key, double value) {}

  @Param({"1000", "100000"})
  public int keys;

  private Reading[] readings = {};

  @Setup
  public void prepare() {
    SplittableRandom random = new SplittableRandom(42);
    Integer[] allKeys = IntStream.range(0, keys).boxed().toArray(Integer[]::new);
    readings = new Reading[Input.LENGTH];
    Arrays.setAll(readings, i -> new Reading(allKeys[random.nextInt(keys)], random.nextDouble()));
    System.gc();
  }

  @Benchmark
  public void perKey(Blackhole blackhole) {
    WindowStatistic<Reading, Reading> max =
        Watermarks.max(Window.count(1000), Comparator.comparingDouble(Reading::value));
    Sink.run(readings, Watermarks.perKey(Reading::key, max), blackhole);
  }
}
