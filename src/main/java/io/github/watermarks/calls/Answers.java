package io.github.watermarks.calls;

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

  private final Tracker<Long, Latency> ofSpan;
  private final Tracker<Long, Latency> latest;
  private final long freshNanos;
  private volatile @Nullable Reading last;

  Answers(Learning settings) {
    Duration step = settings.span().dividedBy(SLICES);
    // A slice and a reading each stay for up to a step more, and nothing is to outlast the span.
    Duration span = settings.span().minus(step.multipliedBy(2));
    Scheduler given = settings.scheduler();
    this.ofSpan =
        over(
            (given == null ? Window.time(span) : Window.time(span, given)).resolution(step),
            settings);
    this.latest = over(Window.count(settings.minCalls()), settings);
    this.freshNanos = Math.min(step.toNanos(), TimeUnit.SECONDS.toNanos(1));
  }

  void add(long nanos) {
    Long latency = Math.max(0, nanos);
    ofSpan.store(latency);
    latest.store(latency);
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
          ofSpan.value().or(latest::value).map(latency -> new Reading(latency, now)).orElse(null);
      last = known;
    }
    return known == null ? null : known.latency();
  }

  private static Tracker<Long, Latency> over(Window<Object> window, Learning settings) {
    return Tracker.of(
        Watermarks.<Long>movingDistribution(window.minCount(settings.minCalls()), RELATIVE_ERROR)
            .map(
                all ->
                    new Latency(
                        Math.round(all.quantile(settings.quantile())), Math.round(all.max()))));
  }
}
