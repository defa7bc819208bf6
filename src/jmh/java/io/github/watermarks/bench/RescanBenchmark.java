package io.github.watermarks.bench;

import io.github.watermarks.Summary;
import java.util.Arrays;
import java.util.Collections;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;

/** The peers that go over the whole window for each element, on stretches short enough for them. */
@State(Scope.Thread)
public class RescanBenchmark {

  private static final int STRETCH = 64;
  private static final int BUFFERED = 16_384;

  @Param public Input input = Input.RANDOM;

  @Param({"10", "1000", "100000"})
  public int n;

  private final DescriptiveStatistics statistics = new DescriptiveStatistics();
  private Double[] values = {};
  private int position;

  @Setup
  public void fillTheWindow() {
    values = input.generate();
    statistics.setWindowSize(n);
    Arrays.stream(next(n)).forEach(statistics::addValue);
    System.gc();
  }

  /** It asks only for the figures that cannot be derived, and derives the mean. */
  @Benchmark
  @OperationsPerInvocation(STRETCH)
  public void commonsMathSummary(Blackhole blackhole) {
    Sink.run(next(STRETCH), flux -> flux.map(this::summarise), blackhole);
  }

  @Benchmark
  @OperationsPerInvocation(STRETCH)
  public void commonsMathPercentile(Blackhole blackhole) {
    Sink.run(next(STRETCH), flux -> flux.map(this::median), blackhole);
  }

  /** At n = 100,000 its overlapping lists need tens of gigabytes, so it is not run there. */
  @Benchmark
  @OperationsPerInvocation(BUFFERED)
  public void buffer(Blackhole blackhole) {
    Sink.run(next(BUFFERED), flux -> flux.buffer(n, 1).map(Collections::max), blackhole);
  }

  private Summary summarise(Double value) {
    statistics.addValue(value);
    long count = statistics.getN();
    double sum = statistics.getSum();
    double variance = statistics.getVariance();
    double min = statistics.getMin();
    double max = statistics.getMax();
    return new Summary(
        n,
        count,
        sum,
        sum / count,
        variance,
        Math.sqrt(variance),
        min,
        max,
        max - min,
        (min + max) / 2);
  }

  private Double median(Double value) {
    statistics.addValue(value);
    return statistics.getPercentile(50);
  }

  private Double[] next(int count) {
    int from = position + count <= values.length ? position : 0;
    position = from + count;
    return Arrays.copyOfRange(values, from, position);
  }
}
