package io.github.watermarks.bench;

import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;

/** Our other statistics over the last n. */
@State(Scope.Thread)
@OperationsPerInvocation(Input.LENGTH)
public class StatisticsBenchmark {

  @Param public Input input = Input.RANDOM;

  @Param({"10", "1000", "100000"})
  public int n;

  private Double[] values = {};

  @Setup
  public void prepare() {
    values = input.generate();
    System.gc();
  }

  @Benchmark
  public void minMax(Blackhole blackhole) {
    Sink.run(values, Watermarks.minMax(Window.count(n)), blackhole);
  }

  @Benchmark
  public void movingSummary(Blackhole blackhole) {
    Sink.run(values, Watermarks.movingSummary(n), blackhole);
  }

  @Benchmark
  public void movingQuantile(Blackhole blackhole) {
    Sink.run(values, Watermarks.movingQuantile(Window.count(n), 0.5), blackhole);
  }
}
