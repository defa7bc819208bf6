package io.github.watermarks.bench;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;

import io.github.watermarks.Alarm;
import io.github.watermarks.Keyed;
import io.github.watermarks.KeyedTracker;
import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;
import reactor.core.publisher.Sinks;

/**
 * Live flows and alarms at 100,000 keys, beside a keyed tracker. Each reading changes its key's
 * mean.
 */
@State(Scope.Thread)
@OperationsPerInvocation(Input.LENGTH)
public class AlarmsBenchmark {
  private static final int KEYS = 100_000;

  /** A thousandth of the readings is above the limit. */
  private static final Alarm<Number> HOT = Alarm.above(999).firingAfter(ofMinutes(1));

  record Reading(Integer key, double value) {}

  private final WindowStatistic<Reading, Double> mean =
      Watermarks.movingSummary(Window.time(ofMinutes(1)).resolution(ofSeconds(10)), Reading::value)
          .map(Summary::mean);
  private final List<Keyed<Integer, Optional<Double>>> calm = new ArrayList<>();
  private Reading[] readings = {};

  @Setup
  public void prepare() {
    Integer[] keys = IntStream.range(0, KEYS).boxed().toArray(Integer[]::new);
    Double[] values = Input.RANDOM.generate();
    Random random = new Random(38);
    readings = new Reading[values.length];
    Arrays.setAll(readings, i -> new Reading(keys[random.nextInt(KEYS)], values[i]));
    Arrays.stream(readings)
        .forEach(
            reading ->
                calm.add(new Keyed<>(reading.key(), Optional.of(reading.key() % 2 * 1000.0))));
    System.gc();
  }

  @Benchmark
  public void keyedTrackerStoreAndRead(Blackhole blackhole) {
    KeyedTracker<Integer, Reading, Double> tracker = KeyedTracker.of(mean);
    for (Reading reading : readings) {
      tracker.store(reading.key(), reading);
      blackhole.consume(tracker.value(reading.key()));
    }
  }

  @Benchmark
  public void livePerKey(Blackhole blackhole) {
    Sink.run(readings, Watermarks.livePerKey(Reading::key, mean), blackhole);
  }

  @Benchmark
  public void livePerKeyWatched(Blackhole blackhole) {
    Sink.run(
        readings, Watermarks.livePerKey(Reading::key, mean).andThen(HOT::watchKeys), blackhole);
  }

  @Benchmark
  public void alarmPerKey(Blackhole blackhole) {
    Sink.run(readings, Watermarks.alarmPerKey(Reading::key, mean, HOT), blackhole);
  }

  /** Half of the keys are firing, and the others are not. */
  @State(Scope.Thread)
  public static class Settled {
    private final Sinks.Many<Keyed<Integer, Optional<Double>>> results =
        Sinks.unsafe().many().multicast().directBestEffort();

    @Setup
    public void settle(AlarmsBenchmark input) {
      Alarm.above(999).watchKeys(results.asFlux()).subscribe();
      input.calm.forEach(results::tryEmitNext);
    }
  }

  @Benchmark
  public void valueThatChangesNothing(Settled settled) {
    calm.forEach(settled.results::tryEmitNext);
  }
}
