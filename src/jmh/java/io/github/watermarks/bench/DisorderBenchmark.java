package io.github.watermarks.bench;

import static java.time.Duration.ofMillis;

import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;

/** Statistics in event time, whose cost must grow no faster than the logarithm of the lateness. */
@State(Scope.Thread)
@OperationsPerInvocation(Input.LENGTH)
public class DisorderBenchmark {

  /** How late the elements are. */
  public enum Disorder {
    NONE,
    UP_TO_10,
    UP_TO_100,
    /** Every other one by 60% of the span, as from two partitions. */
    LAGGING,
    ANYWHERE
  }

  record Event(Instant time, double value) {}

  @Param({"1000", "10000", "100000"})
  public int n;

  @Param public Disorder disorder = Disorder.NONE;

  private Event[] events = {};

  @Setup
  public void prepare() {
    SplittableRandom random = new SplittableRandom(42);
    events = new Event[Input.LENGTH];
    Arrays.setAll(
        events, i -> new Event(Instant.ofEpochMilli(i - lateness(i, random)), random.nextDouble()));
    System.gc();
  }

  @Benchmark
  public void eventTimeSummary(Blackhole blackhole) {
    Sink.run(events, Watermarks.movingSummary(window(), Event::value), blackhole);
  }

  @Benchmark
  public void eventTimeMedian(Blackhole blackhole) {
    Sink.run(events, Watermarks.movingQuantile(window(), 0.5, Event::value), blackhole);
  }

  /**
   * The oldest is the highest, so every element is a candidate; and there is a minCount to keep.
   */
  @Benchmark
  public void eventTimeFallingMax(Blackhole blackhole) {
    Sink.run(
        events,
        Watermarks.min(window().minCount(n / 2), Comparator.comparing(Event::time)),
        blackhole);
  }

  private Window<Event> window() {
    return Window.eventTime(ofMillis(n), Event::time);
  }

  private long lateness(int index, SplittableRandom random) {
    return switch (disorder) {
      case NONE -> 0;
      case UP_TO_10 -> random.nextInt(11);
      case UP_TO_100 -> random.nextInt(101);
      case LAGGING -> index % 2 * 6L * n / 10;
      case ANYWHERE -> random.nextInt(n);
    };
  }
}
