package io.github.watermarks.bench;

import static java.time.Duration.ofSeconds;

import io.github.watermarks.Alarm;
import io.github.watermarks.KeyedTracker;
import io.github.watermarks.Restorable;
import io.github.watermarks.Resumable;
import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import java.time.Instant;
import java.util.Arrays;
import java.util.function.Function;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;
import reactor.core.publisher.Flux;

/**
 * What a Resumable adds to an element, and its snapshot of 100,000 keys beside a keyed tracker's.
 */
@State(Scope.Thread)
public class ResumableBenchmark {
  private static final int KEYS = 100_000;

  record Event(Integer key, Instant time, double value) {}

  private static final WindowStatistic<Event, Summary> SUMMARY =
      Watermarks.movingSummary(Window.eventTime(ofSeconds(10), Event::time), Event::value);

  /** The elements, and whether the transformer is to be resumable. */
  @State(Scope.Thread)
  public static class Flow {
    @Param({"false", "true"})
    public boolean resumable;

    private Double[] values = {};
    private Event[] events = {};

    @Setup
    public void prepare() {
      values = Input.RANDOM.generate();
      events = new Event[Input.LENGTH];
      Arrays.setAll(events, i -> new Event(i % 100, Instant.ofEpochMilli(i), values[i]));
      System.gc();
    }

    <T, R> void run(T[] elements, Function<Flux<T>, Flux<R>> transformer, Blackhole blackhole) {
      Sink.run(elements, resumable ? Resumable.of(transformer) : transformer, blackhole);
    }
  }

  /** Each key has five elements. */
  @State(Scope.Thread)
  public static class Filled {
    @Param({"tracker", "perKey", "tumblingPerKey", "alarmPerKey"})
    public String holder = "";

    private Restorable full = KeyedTracker.of(SUMMARY);

    @Setup
    public void fill() {
      Flux<Event> events =
          Flux.range(0, 5 * KEYS).map(i -> new Event(i % KEYS, Instant.ofEpochMilli(i / 100), i));
      KeyedTracker<Integer, Event, Summary> tracker = KeyedTracker.of(SUMMARY);
      full =
          switch (holder) {
            case "perKey" -> filled(events, Watermarks.perKey(Event::key, SUMMARY));
            case "tumblingPerKey" -> filled(events, Watermarks.tumblingPerKey(Event::key, SUMMARY));
            case "alarmPerKey" ->
                filled(
                    events,
                    Watermarks.alarmPerKey(
                        Event::key, SUMMARY, Alarm.<Summary>when(summary -> summary.max() < 0)));
            default -> {
              events.doOnNext(event -> tracker.store(event.key(), event)).blockLast();
              yield tracker;
            }
          };
      System.gc();
    }

    private static <R> Restorable filled(
        Flux<Event> events, Function<Flux<Event>, Flux<R>> transformer) {
      Resumable<Event, R> resumable = Resumable.of(transformer);
      events.transform(resumable).blockLast();
      return resumable;
    }
  }

  @Benchmark
  @OperationsPerInvocation(Input.LENGTH)
  public void max(Flow flow, Blackhole blackhole) {
    flow.run(flow.values, Watermarks.<Double>countMode(1000), blackhole);
  }

  @Benchmark
  @OperationsPerInvocation(Input.LENGTH)
  public void perKey(Flow flow, Blackhole blackhole) {
    flow.run(flow.events, Watermarks.perKey(Event::key, SUMMARY), blackhole);
  }

  @Benchmark
  @OperationsPerInvocation(Input.LENGTH)
  public void tumbling(Flow flow, Blackhole blackhole) {
    flow.run(flow.events, Watermarks.<Event, Summary>tumbling(SUMMARY), blackhole);
  }

  @Benchmark
  @OperationsPerInvocation(KEYS)
  public byte[] snapshot(Filled filled) {
    return filled.full.snapshot();
  }
}
