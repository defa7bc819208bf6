package io.github.watermarks.calls;

import static io.github.watermarks.internal.Arguments.invalid;
import static io.github.watermarks.internal.Arguments.notNull;
import static io.github.watermarks.internal.Arguments.positive;

import io.github.watermarks.internal.Arguments;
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

  /** A span, or a bound of a timeout. */
  static Duration checked(Duration value, String name) {
    if (notNull(value, name).compareTo(Duration.ofMillis(1)) < 0
        || value.compareTo(Duration.ofDays(366)) > 0) {
      throw invalid(name, "from 1 ms to 366 days", value);
    }
    return value;
  }

  Learning withQuantile(double q) {
    return new Learning(Arguments.share(q, "quantile"), span, minCalls, scheduler);
  }

  Learning withSpan(Duration other) {
    return new Learning(quantile, checked(other, "span"), minCalls, scheduler);
  }

  Learning withMinCalls(int calls) {
    return new Learning(quantile, span, positive(calls, "minCalls"), scheduler);
  }

  Learning withScheduler(Scheduler other) {
    return new Learning(quantile, span, minCalls, notNull(other, "scheduler"));
  }

  /** The default is looked up each time, since {@code Schedulers.setFactory} replaces it. */
  Scheduler presentScheduler() {
    return scheduler == null ? Schedulers.parallel() : scheduler;
  }
}
