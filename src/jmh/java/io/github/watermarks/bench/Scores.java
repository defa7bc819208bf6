package io.github.watermarks.bench;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.results.RunResult;

/**
 * JMH's results over several rounds. A figure is the best of them, since other load on a machine
 * only ever slows a run down, or NaN if it was not run.
 */
final class Scores {

  /** One benchmark with its parameters, as in {@code "input=WALK"}, and its thread count. */
  private record Run(String method, Set<String> settings, double nanos, double bytes) {}

  /** What a look-up means by a setting that it does not name. */
  private static final List<String> DEFAULTS =
      List.of("input=RANDOM", "n=1000", "polluted=false", "threads=1");

  private final List<Run> runs = new ArrayList<>();

  void add(RunResult result) {
    BenchmarkParams params = result.getParams();
    Set<String> settings = new HashSet<>();
    params.getParamsKeys().forEach(key -> settings.add(key + "=" + params.getParam(key)));
    settings.add("threads=" + params.getThreads());
    String name = params.getBenchmark();
    runs.add(
        new Run(
            name.substring(name.lastIndexOf('.') + 1),
            settings,
            result.getPrimaryResult().getScore(),
            result.getSecondaryResults().get("gc.alloc.rate.norm").getScore()));
  }

  double nanos(String method, String... settings) {
    return best(matching(method, settings).mapToDouble(Run::nanos));
  }

  double bytes(String method, String... settings) {
    return best(matching(method, settings).mapToDouble(Run::bytes));
  }

  /** The faster of the two hand-written deques. */
  double deque(String... settings) {
    return Math.min(nanos("dequeOfEntries", settings), nanos("dequeOfValues", settings));
  }

  static double best(DoubleStream figures) {
    return figures.min().orElse(Double.NaN);
  }

  private Stream<Run> matching(String method, String... settings) {
    Set<String> named = Set.of(settings);
    return runs.stream()
        .filter(run -> run.method().equals(method) && run.settings().containsAll(named))
        .filter(
            run ->
                run.settings().stream()
                    .allMatch(each -> named.contains(each) || DEFAULTS.contains(each)));
  }
}
