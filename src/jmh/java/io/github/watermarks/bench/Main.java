package io.github.watermarks.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.BinaryOperator;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.results.format.ResultFormatFactory;
import org.openjdk.jmh.results.format.ResultFormatType;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/** Runs the benchmarks, and has JMH write the best of several rounds as text and as JSON. */
public final class Main {

  /** Whole rounds rather than forks in a row, so that a noisy minute spoils no figure. */
  private static final int ROUNDS = 2;

  private Main() {}

  /**
   * Takes the output folder, and {@code full}, {@code quick}, {@code memory} or a benchmark's name.
   */
  public static void main(String[] args) throws IOException, RunnerException {
    Path folder = Path.of(args[0]);
    switch (args[1]) {
      case "full" -> {
        Chart.write(speed(ROUNDS, fullRound(), folder), folder.resolve("speed.png"));
        memory(folder);
      }
      case "quick" -> speed(1, List.of(usual("Benchmark").param("input", "RANDOM")), folder);
      case "memory" -> memory(folder);
      default -> speed(ROUNDS, List.of(usual(args[1])), folder);
    }
  }

  private static List<ChainedOptionsBuilder> fullRound() {
    return List.of(
        usual("Benchmark"),
        usual("TrackerBenchmark|CallsBenchmark").threads(2),
        usual("MaxBenchmark").param("polluted", "true").param("input", "RANDOM", "FALLING"),
        options("countMode|StatisticsBenchmark|timeMode|eventTimeMax")
            .param("n", "10", "100000")
            .param("input", "RANDOM"),
        options("eventTimeMedian|eventTimeSummary").param("n", "100000").param("disorder", "NONE"),
        options("threeQuantiles|ComposingBenchmark|TopBenchmark").param("n", "100000"),
        options("DisorderBenchmark")
            .param("n", "10000", "100000")
            .param("disorder", "LAGGING", "ANYWHERE"));
  }

  /** Other load on a machine only ever slows a run down, so the best is the truest. */
  private static Collection<RunResult> speed(
      int rounds, List<ChainedOptionsBuilder> runs, Path folder)
      throws IOException, RunnerException {
    Map<String, RunResult> best = new TreeMap<>();
    for (int round = 0; round < rounds; round++) {
      for (ChainedOptionsBuilder options : runs) {
        for (RunResult result : new Runner(options.build()).run()) {
          best.merge(
              result.getParams().getThreads() + result.getParams().id(),
              result,
              BinaryOperator.minBy(
                  Comparator.comparingDouble(run -> run.getPrimaryResult().getScore())));
        }
      }
    }
    ResultFormatFactory.getInstance(ResultFormatType.JSON, folder + "/speed.json")
        .writeOut(best.values());
    ResultFormatFactory.getInstance(ResultFormatType.CSV, folder + "/speed.csv")
        .writeOut(best.values());
    System.out.println("Written to speed.json and speed.csv in " + folder);
    return best.values();
  }

  private static void memory(Path folder) throws IOException {
    String report =
        Footprint.tables()
            + Pauses.tables()
            + Errors.tables()
            + DistributionBenchmark.tables()
            + MassSilence.report();
    Files.writeString(folder.resolve("memory.md"), report);
    System.out.println("\n" + report + "Written to " + folder.resolve("memory.md"));
  }

  private static ChainedOptionsBuilder usual(String include) {
    return options(include).param("n", "1000");
  }

  private static ChainedOptionsBuilder options(String include) {
    return new OptionsBuilder()
        .include(include)
        .mode(Mode.AverageTime)
        .timeUnit(TimeUnit.NANOSECONDS)
        .forks(1)
        .warmupIterations(4)
        .warmupTime(TimeValue.milliseconds(300))
        .measurementIterations(2)
        .measurementTime(TimeValue.milliseconds(300))
        .addProfiler(GCProfiler.class)
        .shouldFailOnError(true)
        // Without a fixed, touched heap, page faults swamp whatever allocates.
        .jvmArgs("-Xms512m", "-Xmx512m", "-XX:+AlwaysPreTouch");
  }
}
