package io.github.watermarks.bench;

import static java.time.Duration.ofSeconds;

import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import java.time.Instant;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** A summary of each ten seconds of event time, with an element each millisecond. */
@State(Scope.Thread)
@OperationsPerInvocation(Input.LENGTH)
public class PeriodsBenchmark {

  private static final int PERIOD_SECONDS = 10;

  record Event(Integer key, Instant time, double value) {}

  private static final WindowStatistic<Event, Summary> SUMMARY =
      Watermarks.movingSummary(
          Window.eventTime(ofSeconds(PERIOD_SECONDS), Event::time), Event::value);

  @Param({"1", "1000"})
  public int keys;

  private Event[] events = {};

  @Setup
  public void prepare() {
    SplittableRandom random = new SplittableRandom(42);
    Integer[] allKeys = IntStream.range(0, keys).boxed().toArray(Integer[]::new);
    events = new Event[Input.LENGTH];
    Arrays.setAll(
        events,
        i ->
            new Event(allKeys[random.nextInt(keys)], Instant.ofEpochMilli(i), random.nextDouble()));
    System.gc();
  }

  @Benchmark
  public void tumbling(Blackhole blackhole) {
    if (keys == 1) {
      Sink.run(events, Watermarks.tumbling(SUMMARY), blackhole);
    } else {
      Sink.run(events, Watermarks.tumblingPerKey(Event::key, SUMMARY), blackhole);
    }
  }

  @Benchmark
  public void sliding(Blackhole blackhole) {
    if (keys == 1) {
      Sink.run(events, SUMMARY, blackhole);
    } else {
      Sink.run(events, Watermarks.perKey(Event::key, SUMMARY), blackhole);
    }
  }

  /** The usual way, which needs input in order and closes no period in silence. */
  @Benchmark
  public void windowUntilChanged(Blackhole blackhole) {
    Sink.run(
        events,
        flux ->
            flux.windowUntilChanged(event -> event.time().getEpochSecond() / PERIOD_SECONDS)
                .concatMap(
                    period ->
                        keys == 1
                            ? reduce(period)
                            : period.groupBy(Event::key).flatMap(PeriodsBenchmark::reduce, keys)),
        blackhole);
  }

  private static Mono<DoubleSummaryStatistics> reduce(Flux<Event> group) {
    return group.reduceWith(
        DoubleSummaryStatistics::new,
        (figures, event) -> {
          figures.accept(event.value());
          return figures;
        });
  }
}
