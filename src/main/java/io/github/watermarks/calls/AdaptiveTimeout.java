package io.github.watermarks.calls;

import java.time.Duration;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Operators;
import reactor.core.scheduler.Scheduler;

/**
 * A timeout that follows the live latency, within bounds. It is thread-safe, and one serves all
 * calls of one kind.
 *
 * <p>The timeout is a factor times a quantile of the recent calls, from subscription to their value
 * or empty end. A failure teaches nothing, so refused connections do not shrink it. A call that is
 * timed out or cancelled counts with its time so far, if that is past the quantile. So when the
 * latency has really risen, the timeout follows it up to the upper bound.
 *
 * <p><strong>Errors:</strong> a {@link TimeoutException} that gives the limit. The call's own
 * errors pass through, and a scheduler that refuses the timer fails the call.
 *
 * <p><strong>Discards:</strong> a value that comes too late.
 *
 * @since 0.4.0
 */
public final class AdaptiveTimeout {
  private final LiveQuantile latency;
  private final long min;
  private final long max;
  private final double factor;

  private AdaptiveTimeout(Builder settings) {
    this.latency = new LiveQuantile(settings.learning);
    this.min = settings.min.toNanos();
    this.max = settings.max.toNanos();
    this.factor = settings.factor;
  }

  /**
   * Starts with three times the p95.
   *
   * @param min the shortest timeout, from 1 ms on
   * @param max the longest, up to 366 days, which also holds while there have been too few calls
   * @return the builder
   * @throws IllegalArgumentException if either is out of range, or {@code max} is less than {@code
   *     min}
   */
  public static Builder between(Duration min, Duration max) {
    Checks.require(
        Checks.duration(min, "min").compareTo(Checks.duration(max, "max")) <= 0,
        "max",
        "at least the min of " + min,
        max);
    return new Builder(min, max);
  }

  /**
   * Limits each subscription to a call, by the timeout as it stands then.
   *
   * @param call is cancelled when its time is up
   * @param <T> the type of answer
   * @return the limited call
   */
  public <T> Mono<T> apply(Mono<T> call) {
    return new MonoGuarded<>(call, "adaptiveTimeout", actual -> new LimitedCall<>(actual, call));
  }

  /**
   * The timeout just now. It is at most a second old.
   *
   * @return from the min to the max
   */
  public Duration timeout() {
    return Duration.ofNanos(limitOf(latency.current()));
  }

  private long limitOf(long quantile) {
    return quantile == LiveQuantile.UNKNOWN
        ? max
        : Math.max(min, Math.min(max, Math.round(quantile * factor)));
  }

  private final class LimitedCall<T> extends Call<T> {
    LimitedCall(CoreSubscriber<? super T> actual, Mono<T> call) {
      super(actual, call, latency);
    }

    @Override
    long delayFor(long quantile) {
      return limitOf(quantile);
    }

    @Override
    void onTimer(long delay) {
      fail(
          new TimeoutException(
              "no answer within the adaptive timeout of " + Math.round(delay / 1e6) + " ms"));
    }

    @Override
    void onRejection(RejectedExecutionException rejection) {
      fail(Operators.onRejectedExecution(rejection, actual.currentContext()));
    }
  }

  /** Gathers the settings. A value out of range throws {@link IllegalArgumentException} at once. */
  public static final class Builder {
    private final Duration min;
    private final Duration max;
    private Learning learning = Learning.DEFAULTS;
    private double factor = 3;

    private Builder(Duration min, Duration max) {
      this.min = min;
      this.max = max;
    }

    /**
     * Sets what the quantile is multiplied by. The timeout also rises in steps of this factor.
     *
     * @param factor finite, and at least 1; the default is 3
     * @return this builder
     * @throws IllegalArgumentException if {@code factor} is out of range
     */
    public Builder factor(double factor) {
      Checks.require(
          factor >= 1 && Double.isFinite(factor), "factor", "finite, and at least 1", factor);
      this.factor = factor;
      return this;
    }

    /**
     * Sets the quantile of the latency that the timeout follows.
     *
     * @param quantile above 0 and at most 1; the default is 0.95
     * @return this builder
     * @throws IllegalArgumentException if {@code quantile} is out of range
     */
    public Builder quantile(double quantile) {
      learning = learning.withQuantile(quantile);
      return this;
    }

    /**
     * Sets how far back it learns from.
     *
     * @param span from 1 ms to 366 days; the default is a minute
     * @return this builder
     * @throws IllegalArgumentException if {@code span} is out of range
     */
    public Builder span(Duration span) {
      learning = learning.withSpan(span);
      return this;
    }

    /**
     * Sets how many calls the span must have before the timeout is less than the max.
     *
     * @param minCalls positive; the default is 100
     * @return this builder
     * @throws IllegalArgumentException if {@code minCalls} is not positive
     */
    public Builder minCalls(int minCalls) {
      learning = learning.withMinCalls(minCalls);
      return this;
    }

    /**
     * Takes the place of {@code Schedulers.parallel()}.
     *
     * @param scheduler gives the time, and runs the timers
     * @return this builder
     */
    public Builder scheduler(Scheduler scheduler) {
      learning = learning.withScheduler(scheduler);
      return this;
    }

    /**
     * Makes a timeout that has learned nothing yet.
     *
     * @return the timeout
     */
    public AdaptiveTimeout build() {
      return new AdaptiveTimeout(this);
    }
  }
}
