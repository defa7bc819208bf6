package io.github.watermarks.bench;

import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import java.util.Arrays;
import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;
import org.reactivestreams.Subscription;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Operators;

/** A max of the last 20 for each key, in one long flow, with keys that come in random order. */
@State(Scope.Thread)
@OperationsPerInvocation(Input.LENGTH)
public class PerKeyBenchmark {

  record Reading(Integer key, double value) {}

  @Param({"1000", "100000"})
  public int keys;

  private Subscription flow = Operators.emptySubscription();

  @Setup
  public void subscribe(Blackhole blackhole) {
    SplittableRandom random = new SplittableRandom(42);
    Integer[] allKeys = IntStream.range(0, keys).boxed().toArray(Integer[]::new);
    Reading[] readings = new Reading[Input.LENGTH];
    Arrays.setAll(readings, i -> new Reading(allKeys[random.nextInt(keys)], random.nextDouble()));
    WindowStatistic<Reading, Reading> max =
        Watermarks.max(Window.count(20), Comparator.comparingDouble(Reading::value));
    Flux.fromArray(readings)
        .repeat()
        .transform(Watermarks.perKey(Reading::key, max))
        .subscribe(new Sink(blackhole, subscription -> flow = subscription));
    flow.request(3L * Input.LENGTH);
    System.gc();
  }

  @Benchmark
  public void perKey() {
    flow.request(Input.LENGTH);
  }
}
