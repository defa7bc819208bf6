package io.github.watermarks.calls;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/**
 * How the latency is learned. Both builders have these settings.
 *
 * @param scheduler null for the default
 */
record Learning(double quantile, Duration span, int minCalls, @Nullable Scheduler scheduler) {
  static final Learning DEFAULTS = new Learning(0.95, Duration.ofMinutes(1), 100, null);

  Learning withQuantile(double q) {
    Checks.require(q > 0 && q <= 1, "quantile", "above 0 and at most 1", q);
    return new Learning(q, span, minCalls, scheduler);
  }

  Learning withSpan(Duration other) {
    return new Learning(quantile, Checks.duration(other, "span"), minCalls, scheduler);
  }

  Learning withMinCalls(int calls) {
    Checks.require(calls > 0, "minCalls", "positive", calls);
    return new Learning(quantile, span, calls, scheduler);
  }

  Learning withScheduler(Scheduler other) {
    return new Learning(quantile, span, minCalls, Checks.notNull(other, "scheduler"));
  }

  /** The default is looked up each time, since {@code Schedulers.setFactory} replaces it. */
  Scheduler presentScheduler() {
    return scheduler == null ? Schedulers.parallel() : scheduler;
  }
}
