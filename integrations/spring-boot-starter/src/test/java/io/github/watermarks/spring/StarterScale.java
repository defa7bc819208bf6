package io.github.watermarks.spring;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofSeconds;

import io.github.watermarks.spring.internal.history.History;
import io.github.watermarks.spring.internal.latency.SeriesWindows;
import io.github.watermarks.spring.internal.request.Request;
import io.github.watermarks.spring.internal.request.Tagged;
import io.github.watermarks.spring.internal.series.Outcome;
import io.github.watermarks.spring.internal.series.SeriesId;
import io.github.watermarks.spring.internal.slowest.SlowestRequests;
import io.github.watermarks.spring.internal.support.Time;
import io.micrometer.common.KeyValue;
import io.micrometer.observation.Observation;
import io.micrometer.tracing.handler.TracingObservationHandler.TracingContext;
import io.micrometer.tracing.test.simple.SimpleSpan;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Stream;
import org.openjdk.jol.info.GraphLayout;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.FileSystemUtils;
import reactor.test.scheduler.VirtualTimeScheduler;

/**
 * What a series holds, and how long the answers take for 1,000 series on each of three instances.
 */
final class StarterScale {

  private static final String NAME = "http.server.requests";
  private static final int SERIES = 1000;

  /** The endpoint's own routes are series too. */
  private static final String ROOM = "--watermarks.max-series=1010";

  private final Random random = new Random(28);
  private final HttpClient client =
      HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();

  public static void main(String[] args) throws IOException, InterruptedException {
    StarterScale scale = new StarterScale();
    System.out.println(
        "One more series at 1,000 a second, with an hour of history: "
            + (scale.heapOf(2) - scale.heapOf(1)) / 1000
            + " KB");
    System.out.println(timeTheTick(50_000));
    Path folder = Files.createTempDirectory("starter-scale");
    try {
      scale.timeTheAnswers(folder);
    } finally {
      FileSystemUtils.deleteRecursively(folder);
    }
  }

  private long heapOf(int series) {
    VirtualTimeScheduler clock = VirtualTimeScheduler.getOrSet();
    Object[] holders;
    try (var starter = withNoServer()) {
      runForAnHour(starter, clock, series, 1000);
      holders =
          Stream.of(SeriesWindows.class, History.class, SlowestRequests.class)
              .map(starter::getBean)
              .toArray();
    } finally {
      VirtualTimeScheduler.reset();
    }
    // Until it was closed, the clock's tasks led to the whole application.
    return GraphLayout.parseInstance(holders).totalSize();
  }

  /**
   * The median of a minute's ticks, in which all turn overdue and then stuck, and the longest once
   * the JVM is warm.
   */
  private static String timeTheTick(int open) {
    List<Double> millis = new ArrayList<>();
    for (int round = 0; round < 5; round++) {
      millis.clear();
      VirtualTimeScheduler clock = VirtualTimeScheduler.getOrSet();
      try (var starter =
          withNoServer(
              "--watermarks.objectives.all.within=300ms",
              "--logging.level.io.github.watermarks=error")) {
        List<Observation> held =
            Stream.generate(
                    () ->
                        Starter.observation(starter, NAME, "a")
                            .lowCardinalityKeyValue("method", "GET")
                            .lowCardinalityKeyValue("uri", "/orders/{id}")
                            .start())
                .limit(open)
                .toList();
        for (int second = 0; second < 60; second++) {
          long start = System.nanoTime();
          clock.advanceTimeBy(ofSeconds(1));
          millis.add((System.nanoTime() - start) / 1e6);
        }
        held.forEach(Observation::stop);
      } finally {
        VirtualTimeScheduler.reset();
      }
    }
    Collections.sort(millis);
    return String.format(
        Locale.ROOT,
        "A tick with %,d open requests: %.1f ms, and %.1f at most",
        open,
        millis.get(30),
        millis.get(59));
  }

  /**
   * The instances get their hour of history from state files, which are written in virtual time.
   */
  private void timeTheAnswers(Path folder) throws IOException, InterruptedException {
    VirtualTimeScheduler clock = VirtualTimeScheduler.getOrSet();
    clock.advanceTimeTo(Instant.now().minus(ofHours(1)));
    try (var starter =
        withNoServer(stateIn(folder.resolve("a")), "--watermarks.state.save-every=1d")) {
      runForAnHour(starter, clock, SERIES, 10);
    } finally {
      VirtualTimeScheduler.reset();
    }
    FileSystemUtils.copyRecursively(folder.resolve("a"), folder.resolve("b"));
    FileSystemUtils.copyRecursively(folder.resolve("a"), folder.resolve("c"));
    try (var b = Service.start(WebApplicationType.REACTIVE, ROOM, stateIn(folder.resolve("b")));
        var c = Service.start(WebApplicationType.REACTIVE, ROOM, stateIn(folder.resolve("c")));
        var a =
            Service.start(
                WebApplicationType.REACTIVE,
                ROOM,
                stateIn(folder.resolve("a")),
                "--watermarks.fleet.timeout=30s",
                "--watermarks.fleet.peers=" + endpointOf(b) + "," + endpointOf(c))) {
      for (String path : List.of("", "/fleet", "/detail?tag=uri:/route/7")) {
        // Keeps the shortest window full, however long the steps before took.
        Stream.of(a, b, c).forEach(instance -> feed(instance, SERIES, 600));
        time(endpointOf(a), path);
      }
    }
  }

  /** The first half of the calls warms the JVM up. */
  private void time(String endpoint, String path) throws IOException, InterruptedException {
    HttpRequest request = HttpRequest.newBuilder(URI.create(endpoint + path)).build();
    List<Double> millis = new ArrayList<>();
    int bytes = 0;
    for (long end = System.nanoTime() + ofSeconds(20).toNanos(); System.nanoTime() < end; ) {
      long start = System.nanoTime();
      bytes = client.send(request, HttpResponse.BodyHandlers.ofByteArray()).body().length;
      millis.add((System.nanoTime() - start) / 1e6);
    }
    List<Double> warm = millis.stream().skip(millis.size() / 2).sorted().toList();
    System.out.printf(
        Locale.ROOT,
        "/actuator/watermarks%s: %.0f ms at first, then %.1f ms, for %d KB%n",
        path,
        millis.get(0),
        warm.get(warm.size() / 2),
        bytes / 1000);
  }

  /** Until the longest window needs them, one request for each note of the history is enough. */
  private void runForAnHour(
      ApplicationContext starter, VirtualTimeScheduler clock, int series, int perSecond) {
    for (int second = 0; second < 3600; second++) {
      clock.advanceTimeBy(ofSeconds(1));
      feed(starter, series, second >= 43 * 60 ? perSecond : second % 10 == 0 ? 1 : 0);
    }
  }

  /** Log-normal latencies, with a median of 20 ms and a sigma of 1. */
  private void feed(ApplicationContext starter, int series, int requests) {
    SeriesWindows windows = starter.getBean(SeriesWindows.class);
    SlowestRequests slowest = starter.getBean(SlowestRequests.class);
    long now = starter.getBean(Time.class).nanos();
    Observation.Context traced = traced();
    for (int route = 0; route < series; route++) {
      SeriesId id = new SeriesId(List.of(NAME, "method", "GET", "uri", "/route/" + route));
      for (int i = 0; i < requests; i++) {
        long nanos = (long) (1e6 * Math.exp(3 + random.nextGaussian()));
        SeriesId taker = windows.record(id, nanos, Outcome.SUCCESS, now);
        slowest.onEnd(
            new Request(
                new Tagged(id, 200, "SUCCESS", false),
                taker,
                nanos,
                Outcome.SUCCESS,
                now,
                null,
                traced));
      }
    }
  }

  private Observation.Context traced() {
    SimpleSpan span = new SimpleSpan();
    span.context().setSampled(true);
    span.context().setTraceId(UUID.randomUUID().toString().replace("-", ""));
    TracingContext tracing = new TracingContext();
    tracing.setSpan(span);
    Observation.Context context = new Observation.Context();
    context.addHighCardinalityKeyValue(
        KeyValue.of("http.url", "/orders/" + random.nextInt(1_000_000) + "?page=1"));
    return context.put(TracingContext.class, tracing);
  }

  static ConfigurableApplicationContext withNoServer(String... settings) {
    return new SpringApplicationBuilder(WatermarksAutoConfiguration.class)
        .web(WebApplicationType.NONE)
        .run(settings);
  }

  private static String stateIn(Path directory) {
    return "--watermarks.state.directory=" + directory;
  }

  private static String endpointOf(ConfigurableApplicationContext instance) {
    return Service.urlOf(instance) + "/actuator/watermarks";
  }
}
