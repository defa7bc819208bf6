package io.github.watermarks.calls;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.github.watermarks.Tracker;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/**
 * A quantile of the recent latencies, in nanoseconds, that is cheap enough to read for each call.
 */
final class LiveQuantile {
  /** There have been too few calls. */
  static final long UNKNOWN = -1;

  private static final int SLICES = 60;
  private static final double RELATIVE_ERROR = 0.01;

  private record Reading(long nanos, long readAt) {}

  private final Tracker<Long, Long> tracker;
  private final @Nullable Scheduler scheduler;
  private final long freshNanos;
  private volatile @Nullable Reading last;

  LiveQuantile(Learning settings) {
    Duration step = settings.span().dividedBy(SLICES);
    // A slice and a reading each stay for up to a step more, and nothing is to outlast the span.
    Duration span = settings.span().minus(step.multipliedBy(2));
    Scheduler given = settings.scheduler();
    Window<Object> window = given == null ? Window.time(span) : Window.time(span, given);
    this.tracker =
        Tracker.of(
            Watermarks.<Long>movingDistribution(
                    window.resolution(step).minCount(settings.minCalls()), RELATIVE_ERROR)
                .map(latencies -> Math.round(latencies.quantile(settings.quantile()))));
    this.scheduler = given;
    this.freshNanos = Math.min(step.toNanos(), TimeUnit.SECONDS.toNanos(1));
  }

  Scheduler scheduler() {
    return scheduler == null ? Schedulers.parallel() : scheduler;
  }

  long current() {
    return at(scheduler().now(NANOSECONDS));
  }

  /**
   * {@code now} is the scheduler's reading. Finding that there are too few calls is quick anyway.
   */
  long at(long now) {
    Reading known = last;
    if (known == null || Math.abs(now - known.readAt()) >= freshNanos) {
      known = tracker.value().map(nanos -> new Reading(nanos, now)).orElse(null);
      last = known;
    }
    return known == null ? UNKNOWN : known.nanos();
  }

  void onAnswer(long start, long now) {
    tracker.store(Math.max(0, now - start));
  }

  /**
   * Of an attempt that was cut short, only a lower bound is known. Below the quantile that says
   * nothing. Past it, it says that the attempt belongs in the tail, and leaving it out would hide a
   * slowdown.
   */
  void onCutShort(long start, long now) {
    long quantile = at(now);
    if (quantile != UNKNOWN && now - start >= quantile) {
      onAnswer(start, now);
    }
  }
}
