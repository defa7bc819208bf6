package io.github.watermarks.bench;

import static java.time.Duration.ofMillis;

import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import java.time.Instant;
import java.util.Arrays;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;

/** The means and reductions, beside what people write by hand. */
@State(Scope.Thread)
@OperationsPerInvocation(Input.LENGTH)
public class MeansBenchmark {

  private static final double ALPHA = 0.1;
  private static final int BUFFERED = 16_384;

  record Event(Instant time, double value) {}

  @Param("1000")
  public int n;

  private Double[] values = {};
  private Event[] events = {};

  @Setup
  public void prepare() {
    values = Input.RANDOM.generate();
    events = new Event[values.length];
    Arrays.setAll(events, i -> new Event(Instant.ofEpochMilli(i), values[i]));
    System.gc();
  }

  @Benchmark
  public void ewma(Blackhole blackhole) {
    Sink.run(values, Watermarks.ewma(ALPHA), blackhole);
  }

  @Benchmark
  public void ewmaByScan(Blackhole blackhole) {
    Sink.run(values, flux -> flux.scan((mean, x) -> (1 - ALPHA) * mean + ALPHA * x), blackhole);
  }

  @Benchmark
  public void movingReduce(Blackhole blackhole) {
    Sink.run(values, Watermarks.movingReduce(Window.count(n), Double::sum), blackhole);
  }

  @Benchmark
  @OperationsPerInvocation(BUFFERED)
  public void reduceByBuffer(Blackhole blackhole) {
    Sink.run(
        Arrays.copyOf(values, BUFFERED),
        flux -> flux.buffer(n, 1).map(all -> all.stream().reduce(Double::sum).orElseThrow()),
        blackhole);
  }

  @Benchmark
  public void summary(Blackhole blackhole) {
    Sink.run(events, Watermarks.movingSummary(window(), Event::value), blackhole);
  }

  @Benchmark
  public void timeWeightedMean(Blackhole blackhole) {
    Sink.run(events, Watermarks.timeWeightedMean(window(), Event::value), blackhole);
  }

  @Benchmark
  public void ewmaByTime(Blackhole blackhole) {
    Sink.run(events, Watermarks.ewma(window(), ofMillis(n / 10), Event::value), blackhole);
  }

  @Benchmark
  public void oneQuantile(Blackhole blackhole) {
    Sink.run(values, Watermarks.movingQuantile(Window.count(n), 0.5), blackhole);
  }

  @Benchmark
  public void threeQuantiles(Blackhole blackhole) {
    Sink.run(values, Watermarks.movingQuantiles(Window.count(n), Latencies.QS), blackhole);
  }

  private Window<Event> window() {
    return Window.eventTime(ofMillis(n), Event::time);
  }
}
