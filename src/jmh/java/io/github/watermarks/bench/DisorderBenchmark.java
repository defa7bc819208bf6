package io.github.watermarks.bench;

import static java.time.Duration.ofMillis;

import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import java.time.Instant;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;

/** A summary in event time, whose cost must follow how late elements are and not the window. */
@State(Scope.Thread)
@OperationsPerInvocation(Input.LENGTH)
public class DisorderBenchmark {

  @Param({"1000", "100000"})
  public int n;

  /** Each element is up to this many places late. */
  @Param({"0", "10", "100"})
  public int late;

  private Instant[] times = {};

  @Setup
  public void prepare() {
    SplittableRandom random = new SplittableRandom(42);
    times = new Instant[Input.LENGTH];
    Arrays.setAll(times, i -> Instant.ofEpochMilli(i - random.nextLong(late + 1)));
    System.gc();
  }

  @Benchmark
  public void eventTimeSummary(Blackhole blackhole) {
    Window<Instant> window = Window.eventTime(ofMillis(n), time -> time);
    Sink.run(times, Watermarks.movingSummary(window, Instant::getNano), blackhole);
  }
}
