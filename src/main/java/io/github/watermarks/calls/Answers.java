package io.github.watermarks.calls;

import io.github.watermarks.Distribution;
import io.github.watermarks.Tracker;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import reactor.core.scheduler.Scheduler;

/**
 * The latencies of the answers in the span, or of the last {@code minCalls} if those are more. They
 * are cheap enough to read for each call. Times are in nanoseconds.
 */
final class Answers {

  private static final int SLICES = 60;
  private static final double RELATIVE_ERROR = 0.01;

  record Latency(long quantile, long slowest) {}

  private record Reading(Latency latency, long readAt) {}

  private final Tracker<Long, Distribution> ofSpan;
  private final LastLatencies latest;
  private final double quantile;
  private final long freshNanos;
  private volatile @Nullable Reading last;

  Answers(Learning settings) {
    Duration step = settings.span().dividedBy(SLICES);
    // A slice and a reading each stay for up to a step more, and nothing is to outlast the span.
    Duration span = settings.span().minus(step.multipliedBy(2));
    Scheduler given = settings.scheduler();
    Window<Object> window = given == null ? Window.time(span) : Window.time(span, given);
    this.ofSpan =
        Tracker.of(
            Watermarks.<Long>movingDistribution(
                window.resolution(step).minCount(settings.minCalls()), RELATIVE_ERROR));
    this.latest = new LastLatencies(settings.minCalls());
    this.quantile = settings.quantile();
    this.freshNanos = Math.min(step.toNanos(), TimeUnit.SECONDS.toNanos(1));
  }

  void add(long nanos) {
    Long latency = Math.max(0, nanos);
    ofSpan.store(latency);
    latest.add(latency);
    Reading known = last;
    // A timeout must not go on cutting off what has just been seen to answer.
    if (known != null && latency > known.latency().slowest()) {
      last = null;
    }
  }

  /**
   * Null while there have been too few, which is quick to find. {@code now} is the scheduler's
   * reading.
   */
  @Nullable Latency at(long now) {
    Reading known = last;
    if (known == null || Math.abs(now - known.readAt()) >= freshNanos) {
      known =
          ofSpan
              .value()
              .or(() -> latest.read(RELATIVE_ERROR))
              .map(all -> new Reading(latencyOf(all), now))
              .orElse(null);
      last = known;
    }
    return known == null ? null : known.latency();
  }

  private Latency latencyOf(Distribution all) {
    return new Latency(Math.round(all.quantile(quantile)), Math.round(all.max()));
  }
}
