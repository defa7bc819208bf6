package io.github.watermarks.bench;

import static java.time.Duration.ofMinutes;

import io.github.watermarks.Alarm;
import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import java.time.Instant;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;

/** History of 1,000 sensors at one reading a minute, each with the mean of five minutes. */
@State(Scope.Thread)
@OperationsPerInvocation(Input.LENGTH)
public class ReplayBenchmark {
  private static final int SENSORS = 1000;

  record Reading(Integer sensor, Instant time, double value) {}

  private static final WindowStatistic<Reading, Double> MEAN =
      Watermarks.movingSummary(Window.eventTime(ofMinutes(5), Reading::time), Reading::value)
          .map(Summary::mean);

  private Reading[] readings = {};

  @Setup
  public void prepare() {
    SplittableRandom random = new SplittableRandom(47);
    Integer[] sensors = IntStream.range(0, SENSORS).boxed().toArray(Integer[]::new);
    readings = new Reading[Input.LENGTH];
    Arrays.setAll(
        readings,
        i ->
            new Reading(
                sensors[i % SENSORS],
                Instant.ofEpochMilli(60L * i + random.nextInt(60)),
                100 * random.nextDouble()));
    System.gc();
  }

  @Benchmark
  public void perKey(Blackhole blackhole) {
    Sink.run(readings, Watermarks.perKey(Reading::sensor, MEAN), blackhole);
  }

  @Benchmark
  public void alarmPerKey(Blackhole blackhole) {
    Sink.run(
        readings,
        Watermarks.alarmPerKey(
            Reading::sensor, MEAN, Alarm.above(80, 75).firingAfter(ofMinutes(2))),
        blackhole);
  }
}
