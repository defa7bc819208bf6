package io.github.watermarks.bench;

import io.github.watermarks.Regression;
import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;

/** What {@code map} and {@code where} add to a statistic, and what a line and a top ten cost. */
@State(Scope.Thread)
@OperationsPerInvocation(Input.LENGTH)
public class ComposingBenchmark {
  @Param("1000")
  public int n;

  private Double[] values = {};

  @Setup
  public void prepare() {
    values = Input.RANDOM.generate();
    System.gc();
  }

  @Benchmark
  public void maxAlone(Blackhole blackhole) {
    Sink.run(values, Watermarks.<Double>max(Window.count(n)), blackhole);
  }

  @Benchmark
  public void maxMapped(Blackhole blackhole) {
    Sink.run(values, Watermarks.<Double>max(Window.count(n)).map(max -> max), blackhole);
  }

  @Benchmark
  public void maxWhereAll(Blackhole blackhole) {
    Sink.run(values, Watermarks.<Double>max(from(0)), blackhole);
  }

  @Benchmark
  public void maxWhereHalf(Blackhole blackhole) {
    Sink.run(values, Watermarks.<Double>max(from(500)), blackhole);
  }

  /** With the next, what a test costs when the processor cannot guess its outcome. */
  @Benchmark
  public void filterAll(Blackhole blackhole) {
    Sink.run(values, flux -> flux.filter(x -> x >= 0), blackhole);
  }

  @Benchmark
  public void filterHalf(Blackhole blackhole) {
    Sink.run(values, flux -> flux.filter(x -> x >= 500), blackhole);
  }

  @Benchmark
  public void summaryAlone(Blackhole blackhole) {
    Sink.run(values, Watermarks.<Double>movingSummary(Window.count(n)), blackhole);
  }

  @Benchmark
  public void summaryMapped(Blackhole blackhole) {
    Sink.run(
        values, Watermarks.<Double>movingSummary(Window.count(n)).map(Summary::mean), blackhole);
  }

  @Benchmark
  public void summaryWhereAll(Blackhole blackhole) {
    Sink.run(values, Watermarks.<Double>movingSummary(from(0)), blackhole);
  }

  @Benchmark
  public void summaryWhereHalf(Blackhole blackhole) {
    Sink.run(values, Watermarks.<Double>movingSummary(from(500)), blackhole);
  }

  @Benchmark
  public void regression(Blackhole blackhole) {
    Sink.run(
        values,
        Watermarks.<Double>movingRegression(Window.count(n), x -> x, x -> x * x),
        blackhole);
  }

  /** It subtracts what leaves. */
  @Benchmark
  public void regressionCommonsMath(Blackhole blackhole) {
    SimpleRegression line = new SimpleRegression();
    Sink.run(
        values,
        flux ->
            flux.index(
                (i, x) -> {
                  if (i >= n) {
                    double old = values[(int) (i - n)];
                    line.removeData(old, old * old);
                  }
                  line.addData(x, x * x);
                  return new Regression(
                      line.getN(),
                      line.getSlope(),
                      line.getIntercept(),
                      line.getR(),
                      line.getSumOfCrossProducts() / (line.getN() - 1));
                }),
        blackhole);
  }

  private Window<Double> from(double least) {
    return Window.count(n).where((Double x) -> x >= least);
  }
}
