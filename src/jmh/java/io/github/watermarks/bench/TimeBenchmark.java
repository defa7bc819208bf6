package io.github.watermarks.bench;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofNanos;

import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/** The max over both kinds of time window, each holding about n elements. */
@State(Scope.Thread)
@OperationsPerInvocation(Input.LENGTH)
public class TimeBenchmark {

  /** Roughly the time between elements at full speed, most of it spent reading the clock. */
  private static final int NANOS_AN_ELEMENT = 40;

  record Event(Instant time, double value) {}

  private static final Comparator<Event> BY_VALUE = Comparator.comparingDouble(Event::value);

  @Param public Input input = Input.RANDOM;

  @Param({"10", "1000", "100000"})
  public int n;

  private Double[] values = {};
  private Event[] events = {};

  @Setup
  public void prepare() {
    values = input.generate();
    events = new Event[values.length];
    Arrays.setAll(events, i -> new Event(Instant.ofEpochMilli(i), values[i]));
    System.gc();
  }

  @Benchmark
  public void clockRead(Blackhole blackhole) {
    Scheduler scheduler = Schedulers.parallel();
    Sink.run(
        values,
        flux ->
            flux.map(
                value -> {
                  blackhole.consume(scheduler.now(TimeUnit.NANOSECONDS));
                  return value;
                }),
        blackhole);
  }

  @Benchmark
  public void timeMode(Blackhole blackhole) {
    Sink.run(values, Watermarks.timeMode(ofNanos((long) n * NANOS_AN_ELEMENT)), blackhole);
  }

  @Benchmark
  public void eventTimeMax(Blackhole blackhole) {
    Sink.run(
        events, Watermarks.max(Window.eventTime(ofMillis(n), Event::time), BY_VALUE), blackhole);
  }
}
