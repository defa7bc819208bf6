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

/** The max of the last n, beside the floor and the hand-written deques. */
@State(Scope.Thread)
@OperationsPerInvocation(Input.LENGTH)
public class MaxBenchmark {

  @Param public Input input = Input.RANDOM;

  @Param({"10", "1000", "100000"})
  public int n;

  @Param("false")
  public boolean polluted;

  private Double[] values = {};

  @Setup
  public void prepare(Blackhole blackhole) {
    values = input.generate();
    if (polluted) {
      Pollution.apply(blackhole);
    }
    System.gc();
  }

  @Benchmark
  public void floor(Blackhole blackhole) {
    Sink.run(values, flux -> flux.map(value -> value), blackhole);
  }

  @Benchmark
  public void countMode(Blackhole blackhole) {
    Sink.run(values, Watermarks.countMode(n), blackhole);
  }

  /** A comparator rules out the path for boxed numbers. */
  @Benchmark
  public void maxByComparator(Blackhole blackhole) {
    Sink.run(values, Watermarks.max(Window.count(n), Double::compare), blackhole);
  }

  @Benchmark
  public void dequeOfEntries(Blackhole blackhole) {
    Sink.run(values, flux -> flux.map(Deques.ofEntries(n)), blackhole);
  }

  @Benchmark
  public void dequeOfValues(Blackhole blackhole) {
    Sink.run(values, flux -> flux.map(Deques.ofValues(n)), blackhole);
  }
}
