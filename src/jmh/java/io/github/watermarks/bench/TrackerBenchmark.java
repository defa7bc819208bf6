package io.github.watermarks.bench;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.github.watermarks.Distribution;
import io.github.watermarks.HighWaterMark;
import io.github.watermarks.KeyedHighWaterMark;
import io.github.watermarks.KeyedTracker;
import io.github.watermarks.Summary;
import io.github.watermarks.Tracker;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.micrometer.core.instrument.Clock;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.distribution.TimeWindowMax;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;
import org.openjdk.jmh.infra.ThreadParams;
import reactor.test.scheduler.VirtualTimeScheduler;

/** Storing log-normal values into shared windows, and reading them, beside Micrometer. */
@State(Scope.Benchmark)
public class TrackerBenchmark {

  private static final int VALUES = 1 << 16;
  private static final int KEYS = 1000;
  private static final int SLICES = 60;

  /** Micrometer's default. It writes to each of its buffers, so more would only slow it down. */
  private static final int BUFFERS = 3;

  /** One thread's way through the input, and through keys of its own. */
  @State(Scope.Thread)
  public static class Feed {
    private final Double[] values = Latencies.generate(VALUES);
    private String[] keys = {};
    private int position;

    @Setup
    public void pickKeys(ThreadParams thread) {
      int own = KEYS / thread.getThreadCount();
      String[] names = new String[own];
      Arrays.setAll(names, i -> "/route/" + (i + own * thread.getThreadIndex()));
      keys = new Random(7).ints(VALUES, 0, own).mapToObj(i -> names[i]).toArray(String[]::new);
    }

    Double next() {
      return values[position++ & (VALUES - 1)];
    }

    String key() {
      return keys[position & (VALUES - 1)];
    }
  }

  /** A slice that outlasts the run, and whose stripes the garbage collector moves. */
  @State(Scope.Benchmark)
  public static class Collected {
    private final Tracker<Double, Summary> tracker =
        Tracker.of(Watermarks.movingSummary(Window.time(ofDays(1)).resolution(ofHours(1))));

    /** Only a young collection reorders objects, so {@code System.gc()} would not do. */
    @Setup(Level.Iteration)
    public void collect(Blackhole garbage) {
      for (int i = 0; i < 8000; i++) {
        garbage.consume(new byte[1 << 16]);
      }
    }
  }

  /** Sixty full slices, on a clock that stands still. */
  @State(Scope.Benchmark)
  public static class Filled {
    private final VirtualTimeScheduler clock = VirtualTimeScheduler.create();
    private final Tracker<Double, ?> tracker =
        Tracker.of(Latencies.statistic(Latencies.window(clock, SLICES)));

    @Setup
    public void fill() {
      Double[] values = Latencies.generate(VALUES);
      for (int slice = 0; slice < SLICES; slice++) {
        clock.advanceTimeBy(ofSeconds(1));
        Arrays.stream(values).forEach(tracker::store);
      }
    }
  }

  private final Window<Object> sliced =
      Window.time(Latencies.SPAN).resolution(Latencies.SPAN.dividedBy(SLICES));
  private final HighWaterMark<Double> max = HighWaterMark.of(sliced);
  private final HighWaterMark<Double> heardMax = HighWaterMark.of(sliced);
  private final HighWaterMark<Double> exactMax = HighWaterMark.of(Window.time(ofMillis(100)));
  private final HighWaterMark<Double> allTime = HighWaterMark.of(Window.all());
  private final Tracker<Double, Summary> summary = Tracker.of(Watermarks.movingSummary(sliced));
  private final Window<Object> today = Window.calendar(ChronoUnit.DAYS, ZoneId.of("Europe/Berlin"));
  private final HighWaterMark<Double> todaysMax = HighWaterMark.of(today);
  private final Tracker<Double, Summary> todaysSummary =
      Tracker.of(Watermarks.movingSummary(today));
  private final Tracker<Double, List<Double>> top = Tracker.of(Watermarks.top(sliced, 10));
  private final Tracker<Double, ?> latency = Tracker.of(Latencies.statistic(sliced));
  private final Tracker<Double, Distribution> distribution =
      Tracker.of(Watermarks.movingDistribution(sliced, 0.01));
  private final KeyedHighWaterMark<String, Double> keyedMax = KeyedHighWaterMark.of(sliced);
  private final KeyedTracker<String, Double, Summary> keyedSummary =
      KeyedTracker.of(Watermarks.movingSummary(sliced));
  private final TimeWindowMax micrometerMax =
      new TimeWindowMax(Clock.SYSTEM, Latencies.SPAN.toMillis() / BUFFERS, BUFFERS);
  private final DistributionSummary micrometerSummary =
      Latencies.micrometer(Clock.SYSTEM, BUFFERS, false);
  private final DistributionSummary micrometerLatency =
      Latencies.micrometer(Clock.SYSTEM, BUFFERS, true);

  @Setup
  public void subscribe(Blackhole blackhole) {
    heardMax.newHigh().subscribe(blackhole::consume);
    allTime.store(Double.MAX_VALUE);
  }

  @Benchmark
  public boolean storeMax(Feed feed) {
    return max.store(feed.next());
  }

  @Benchmark
  public boolean storeMaxWithNewHighSubscriber(Feed feed) {
    return heardMax.store(feed.next());
  }

  @Benchmark
  public boolean storeMaxExact(Feed feed) {
    return exactMax.store(feed.next());
  }

  @Benchmark
  public boolean storeMaxAllTime(Feed feed) {
    return allTime.store(feed.next());
  }

  @Benchmark
  public boolean storeMaxKeyed(Feed feed) {
    return keyedMax.store(feed.key(), feed.next());
  }

  @Benchmark
  public void storeMaxMicrometer(Feed feed) {
    micrometerMax.record(feed.next());
  }

  @Benchmark
  public void storeSummary(Feed feed) {
    summary.store(feed.next());
  }

  @Benchmark
  public void storeSummaryAfterACollection(Collected collected, Feed feed) {
    collected.tracker.store(feed.next());
  }

  @Benchmark
  public boolean storeMaxCalendar(Feed feed) {
    return todaysMax.store(feed.next());
  }

  @Benchmark
  public void storeSummaryCalendar(Feed feed) {
    todaysSummary.store(feed.next());
  }

  @Benchmark
  public void storeTopTen(Feed feed) {
    top.store(feed.next());
  }

  @Benchmark
  public void storeSummaryKeyed(Feed feed) {
    keyedSummary.store(feed.key(), feed.next());
  }

  @Benchmark
  public void storeSummaryMicrometer(Feed feed) {
    micrometerSummary.record(feed.next());
  }

  @Benchmark
  public void storeLatency(Feed feed) {
    latency.store(feed.next());
  }

  @Benchmark
  public void storeDistribution(Feed feed) {
    distribution.store(feed.next());
  }

  @Benchmark
  public void storeLatencyMicrometer(Feed feed) {
    micrometerLatency.record(feed.next());
  }

  @Benchmark
  public Optional<Double> storeAndReadMax(Feed feed) {
    max.store(feed.next());
    return max.value();
  }

  @Benchmark
  public Optional<Double> storeAndReadMaxExact(Feed feed) {
    exactMax.store(feed.next());
    return exactMax.value();
  }

  @Benchmark
  public double storeAndReadMaxMicrometer(Feed feed) {
    micrometerMax.record(feed.next());
    return micrometerMax.poll();
  }

  /** Each reading has a stripe to gather. The time includes the 1,000 stores before it. */
  @Benchmark
  public Optional<?> storeThousandAndReadLatency(Filled filled, Feed feed) {
    for (int i = 0; i < 1000; i++) {
      filled.tracker.store(feed.next());
    }
    return filled.tracker.value();
  }
}
