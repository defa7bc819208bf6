package io.github.watermarks.spring;

import static java.time.Duration.ofSeconds;

import io.github.watermarks.spring.internal.endpoint.WatermarksEndpoint;
import io.github.watermarks.spring.internal.fleet.FleetProperties;
import io.github.watermarks.spring.internal.fleet.Peers;
import io.github.watermarks.spring.internal.latency.InFlightWindows;
import io.github.watermarks.spring.internal.latency.LatencyHandler;
import io.github.watermarks.spring.internal.latency.LatencyProperties;
import io.github.watermarks.spring.internal.latency.SeriesId;
import io.github.watermarks.spring.internal.latency.SeriesWindows;
import io.micrometer.core.instrument.observation.DefaultMeterObservationHandler;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jol.info.GraphLayout;
import org.springframework.boot.context.properties.bind.Binder;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import reactor.test.scheduler.VirtualTimeScheduler;
import tools.jackson.databind.json.JsonMapper;

/** What the starter adds to an observation, what a series holds, and how fast the endpoint is. */
@State(Scope.Benchmark)
public class StarterBenchmark {

  private static final String NAME = "http.server.requests";

  private static final LatencyProperties DEFAULTS =
      new Binder().bindOrCreate("watermarks", LatencyProperties.class);

  private final ObservationRegistry plain = withMicrometer();
  private final ObservationRegistry both = withMicrometer();

  @Setup
  public void addTheStarter() {
    Scheduler clock = Schedulers.parallel();
    both.observationConfig()
        .observationHandler(
            new LatencyHandler(
                DEFAULTS,
                new SeriesWindows(DEFAULTS, clock),
                new InFlightWindows(DEFAULTS, clock),
                clock));
  }

  @Benchmark
  public void micrometerAlone() {
    observe(plain);
  }

  @Benchmark
  public void withTheStarter() {
    observe(both);
  }

  public static void main(String[] args) throws RunnerException {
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
    VirtualTimeScheduler clock = VirtualTimeScheduler.create();
    long bytes =
        GraphLayout.parseInstance(filled(clock, 2, 1000)).totalSize()
            - GraphLayout.parseInstance(filled(clock, 1, 1000)).totalSize();
    System.out.println("One more series at 1,000 a second: " + bytes / 1000 + " KB");

    SeriesWindows many = filled(clock, 1000, 10);
    var endpoint =
        new WatermarksEndpoint(
            DEFAULTS,
            new InFlightWindows(DEFAULTS, clock),
            many,
            new Peers(List::of, peer -> Map.of()),
            new Binder().bindOrCreate("watermarks.fleet", FleetProperties.class));
    for (int call = 1; call <= 3; call++) {
      long start = System.nanoTime();
      int length = new JsonMapper().writeValueAsBytes(endpoint.report()).length;
      System.out.println(
          "Report "
              + call
              + " of 1,000 series: "
              + (System.nanoTime() - start) / 1_000_000
              + " ms, "
              + length / 1000
              + " KB");
    }
    System.out.println(
        "Their reply to a peer: " + endpoint.forPeer("peer", "1").length / 1000 + " KB");
  }

  /** Seventeen minutes of log-normal latencies, with a median of 20 ms and a sigma of 1. */
  private static SeriesWindows filled(VirtualTimeScheduler clock, int series, int perSecond) {
    SeriesWindows windows = new SeriesWindows(DEFAULTS, clock);
    Random random = new Random(28);
    for (int second = 0; second < 17 * 60; second++) {
      clock.advanceTimeBy(ofSeconds(1));
      for (int i = 0; i < series * perSecond; i++) {
        SeriesId id =
            new SeriesId(List.of(NAME, "method", "GET", "uri", "/route/" + i / perSecond));
        windows.record(
            id,
            (long) (1e6 * Math.exp(3 + random.nextGaussian())),
            false,
            clock.now(TimeUnit.NANOSECONDS));
      }
    }
    return windows;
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
