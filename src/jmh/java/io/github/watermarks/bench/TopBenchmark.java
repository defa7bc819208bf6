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

/** The top ten, by the shape of the input. */
@State(Scope.Thread)
@OperationsPerInvocation(Input.LENGTH)
public class TopBenchmark {
  @Param public Input input = Input.RANDOM;

  @Param("1000")
  public int n;

  private Double[] values = {};

  @Setup
  public void prepare() {
    values = input.generate();
    System.gc();
  }

  @Benchmark
  public void topTen(Blackhole blackhole) {
    Sink.run(values, Watermarks.<Double>top(Window.count(n), 10), blackhole);
  }
}
