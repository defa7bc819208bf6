package io.github.watermarks.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/** Runs the benchmarks, and writes results.md and results.png. */
public final class Main {

  /** Whole rounds rather than forks in a row, so that a noisy minute spoils no figure. */
  private static final int ROUNDS = 4;

  private Main() {}

  /** Takes the output folder and a mode: {@code full}, {@code quick} or {@code memory}. */
  public static void main(String[] args) throws IOException, RunnerException {
    Path folder = Path.of(args[0]);
    String report =
        switch (args[1]) {
          case "full" -> speed(ROUNDS, Main::fullRound, folder) + memory();
          case "quick" -> speed(1, round -> quickRound(), folder);
          case "memory" -> memory();
          default ->
              throw new IllegalArgumentException(
                  "bench must be full, quick or memory, but was " + args[1]);
        };
    Files.writeString(folder.resolve("results.md"), report);
    System.out.println("\n" + report + "Written to " + folder.resolve("results.md"));
  }

  private static String speed(
      int rounds, IntFunction<List<ChainedOptionsBuilder>> round, Path folder)
      throws IOException, RunnerException {
    Scores scores = new Scores();
    for (int i = 0; i < rounds; i++) {
      for (ChainedOptionsBuilder options : round.apply(i)) {
        new Runner(options.build()).run().forEach(scores::add);
      }
    }
    Chart.write(scores, folder.resolve("results.png"));
    return new Report(scores).tables();
  }

  private static String memory() {
    return Footprint.tables() + Pauses.table();
  }

  private static List<ChainedOptionsBuilder> quickRound() {
    return List.of(
        options("Benchmark").param("n", "1000").param("input", "RANDOM"),
        options("MaxBenchmark")
            .param("n", "1000")
            .param("input", "RANDOM")
            .param("polluted", "true"));
  }

  /** The other sizes are many, so they run in every second round only. */
  private static List<ChainedOptionsBuilder> fullRound(int round) {
    List<ChainedOptionsBuilder> runs = new ArrayList<>();
    runs.add(options("Benchmark").param("n", "1000"));
    runs.add(options("MaxBenchmark").param("n", "1000").param("polluted", "true"));
    runs.add(options("TrackerBenchmark").threads(2));
    if (round % 2 == 0) {
      runs.add(
          options("countMode|deque|StatisticsBenchmark|timeMode|eventTimeMax")
              .param("n", "10", "100000"));
      runs.add(options("DisorderBenchmark").param("n", "100000"));
      runs.add(options("commonsMath").param("n", "10", "100000").param("input", "RANDOM"));
      runs.add(options("buffer").param("n", "10").param("input", "RANDOM"));
    }
    return runs;
  }

  private static ChainedOptionsBuilder options(String include) {
    return new OptionsBuilder()
        .include(include)
        .mode(Mode.AverageTime)
        .timeUnit(TimeUnit.NANOSECONDS)
        .forks(1)
        .warmupIterations(3)
        .warmupTime(TimeValue.milliseconds(300))
        .measurementIterations(2)
        .measurementTime(TimeValue.milliseconds(300))
        .addProfiler(GCProfiler.class)
        .shouldFailOnError(true)
        // Without a fixed, touched heap, page faults swamp whatever allocates.
        .jvmArgs("-Xms512m", "-Xmx512m", "-XX:+AlwaysPreTouch");
  }
}
