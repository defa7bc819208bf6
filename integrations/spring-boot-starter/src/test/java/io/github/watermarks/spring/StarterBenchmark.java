package io.github.watermarks.spring;

import io.github.watermarks.spring.internal.request.LatencyHandler;
import io.micrometer.core.instrument.observation.DefaultMeterObservationHandler;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.springframework.context.ConfigurableApplicationContext;

/** What the starter adds to an observation. */
@State(Scope.Benchmark)
public class StarterBenchmark {

  private static final String NAME = "http.server.requests";

  private final ObservationRegistry plain = withMicrometer();
  private final ObservationRegistry both = withMicrometer();
  private ConfigurableApplicationContext starter;

  @Param({"false", "true"})
  public boolean objective;

  @Setup
  public void addTheStarter() {
    starter =
        objective
            ? StarterScale.withNoServer("--watermarks.objectives.orders.tags.uri=/orders/{id}")
            : StarterScale.withNoServer();
    both.observationConfig().observationHandler(starter.getBean(LatencyHandler.class));
  }

  @TearDown
  public void closeTheStarter() {
    starter.close();
  }

  @Benchmark
  public void micrometerAlone() {
    observe(plain);
  }

  @Benchmark
  public void withTheStarter() {
    observe(both);
  }

  public static void main(String[] args) throws RunnerException, IOException, InterruptedException {
    for (int threads : new int[] {1, 2}) {
      new Runner(
              new OptionsBuilder()
                  .include(StarterBenchmark.class.getSimpleName())
                  .mode(Mode.AverageTime)
                  .timeUnit(TimeUnit.NANOSECONDS)
                  .threads(threads)
                  .forks(2)
                  .warmupIterations(4)
                  .warmupTime(TimeValue.seconds(1))
                  .measurementIterations(3)
                  .measurementTime(TimeValue.seconds(1))
                  .jvmArgs("-Xms512m", "-Xmx512m", "-XX:+AlwaysPreTouch")
                  .build())
          .run();
    }
    StarterScale.main(args);
  }

  private static ObservationRegistry withMicrometer() {
    // Without the long task timer, Micrometer is at its cheapest.
    var timers =
        DefaultMeterObservationHandler.builder(new SimpleMeterRegistry())
            .includeActiveObservationLongTaskTimer(false)
            .build();
    ObservationRegistry registry = ObservationRegistry.create();
    registry.observationConfig().observationHandler(timers);
    return registry;
  }

  /** With the five tags that Spring gives a request. */
  private static void observe(ObservationRegistry registry) {
    Observation.createNotStarted(NAME, registry)
        .lowCardinalityKeyValue("exception", "none")
        .lowCardinalityKeyValue("method", "GET")
        .lowCardinalityKeyValue("outcome", "SUCCESS")
        .lowCardinalityKeyValue("status", "200")
        .lowCardinalityKeyValue("uri", "/orders/{id}")
        .start()
        .stop();
  }
}
