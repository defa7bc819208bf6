package io.github.watermarks.bench;

import static java.time.Duration.ofMillis;

import com.codahale.metrics.SlidingTimeWindowArrayReservoir;
import io.github.watermarks.HighWaterMark;
import io.github.watermarks.Window;
import io.micrometer.core.instrument.Clock;
import io.micrometer.core.instrument.distribution.TimeWindowMax;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Storing into and reading from a shared window of 100 ms, beside the metrics libraries. */
@State(Scope.Benchmark)
public class TrackerBenchmark {

  /** Short, because the reservoir keeps every value, and the heap is fixed. */
  private static final int SPAN_MILLIS = 100;

  /** One thread's way through the input. */
  @State(Scope.Thread)
  public static class Feed {
    private final Double[] values = Input.RANDOM.generate();
    private int position;

    Double next() {
      return values[position++ & (Input.LENGTH - 1)];
    }
  }

  private final HighWaterMark<Double> timed = HighWaterMark.of(Window.time(ofMillis(SPAN_MILLIS)));
  private final HighWaterMark<Double> allTime = HighWaterMark.of(Window.all());
  private final TimeWindowMax micrometer = new TimeWindowMax(Clock.SYSTEM, SPAN_MILLIS, 3);
  private final SlidingTimeWindowArrayReservoir dropwizard =
      new SlidingTimeWindowArrayReservoir(SPAN_MILLIS, TimeUnit.MILLISECONDS);

  @Setup
  public void setTheAllTimeMark() {
    allTime.store(Double.MAX_VALUE);
  }

  @Benchmark
  public boolean storeTimed(Feed feed) {
    return timed.store(feed.next());
  }

  @Benchmark
  public boolean storeBelowAllTime(Feed feed) {
    return allTime.store(feed.next());
  }

  @Benchmark
  public void storeMicrometer(Feed feed) {
    micrometer.record(feed.next());
  }

  @Benchmark
  public void storeDropwizard(Feed feed) {
    dropwizard.update(feed.next().longValue());
  }

  @Benchmark
  public Optional<Double> storeAndReadTimed(Feed feed) {
    timed.store(feed.next());
    return timed.value();
  }

  @Benchmark
  public double storeAndReadMicrometer(Feed feed) {
    micrometer.record(feed.next());
    return micrometer.poll();
  }

  @Benchmark
  public long storeAndReadDropwizard(Feed feed) {
    dropwizard.update(feed.next().longValue());
    return dropwizard.getSnapshot().getMax();
  }
}
