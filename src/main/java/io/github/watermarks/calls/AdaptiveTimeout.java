package io.github.watermarks.calls;

import static io.github.watermarks.internal.Arguments.invalid;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.time.Duration;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Operators;
import reactor.core.scheduler.Scheduler;

/**
 * A timeout that follows the live latency, within bounds. It is thread-safe, and one serves all
 * calls of one kind.
 *
 * <p>The timeout is a factor times a quantile of the recent answers, from subscription to their
 * value or empty end. A call that fails, is cancelled or times out teaches nothing, so neither
 * refused connections nor a hang move it.
 *
 * <p>After three timeouts in the span or in a row, the next call that reaches the limit is left
 * open as a <em>probe</em>, until the upper bound. There is one at a time. An answer that took
 * longer than the factor times the quantile makes the timeout at least twice its latency, for as
 * long as it is kept. So slow calls that do answer are spared.
 *
 * <p><strong>Errors:</strong> a {@link TimeoutException} that gives the limit. The call's own
 * errors pass through, and a scheduler that refuses the timer, or is disposed, fails the call.
 *
 * <p><strong>Discards:</strong> a value that comes too late.
 *
 * @since 0.4.0
 */
public final class AdaptiveTimeout {
  /**
   * What has happened since the timeout was built.
   *
   * @param calls the subscriptions
   * @param timedOut those that failed with a {@link TimeoutException} of this timeout
   * @param probes those that were left open past the limit
   * @since 0.5.0
   */
  public record Counts(long calls, long timedOut, long probes) {}

  private final Learning learning;
  private final Answers answers;
  private final Probes probes;
  private final OpenCalls open = new OpenCalls();
  private final long min;
  private final long max;
  private final double factor;
  private final LongAdder calls = new LongAdder();
  private final LongAdder timedOut = new LongAdder();
  private final LongAdder probed = new LongAdder();

  private AdaptiveTimeout(Builder settings) {
    this.learning = settings.learning;
    this.answers = new Answers(learning);
    this.probes = new Probes(learning.span());
    this.min = settings.min.toNanos();
    this.max = settings.max.toNanos();
    this.factor = settings.factor;
  }

  /**
   * Starts with three times the p95.
   *
   * @param min the shortest timeout, from 1 ms on
   * @param max the longest, up to 366 days, which holds for a probe, and while there have been too
   *     few answers
   * @return the builder
   * @throws IllegalArgumentException if either is out of range, or {@code max} is less than {@code
   *     min}
   */
  public static Builder between(Duration min, Duration max) {
    if (Learning.checked(min, "min").compareTo(Learning.checked(max, "max")) > 0) {
      throw invalid("max", "at least the min of " + min, max);
    }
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
    return Duration.ofNanos(limitOf(answers.at(learning.presentScheduler().now(NANOSECONDS))));
  }

  /**
   * Counts the calls, for a gauge.
   *
   * @return the counts so far
   * @since 0.5.0
   */
  public Counts counts() {
    // Read in this order, so that neither exceeds the calls.
    long timeouts = timedOut.sum();
    long leftOpen = probed.sum();
    return new Counts(calls.sum(), timeouts, leftOpen);
  }

  private long limitOf(Answers.@Nullable Latency latency) {
    if (latency == null) {
      return max;
    }
    long usual = Math.round(latency.quantile() * factor);
    return Math.max(min, Math.min(max, latency.slowest() > usual ? 2 * latency.slowest() : usual));
  }

  private final class LimitedCall<T> extends Call<T> {

    /** Handed from one timer to the next. */
    private long limit;

    /** Set under the monitor and before the end, so whoever ends the call sees it. */
    private boolean isProbe;

    LimitedCall(CoreSubscriber<? super T> actual, Mono<T> call) {
      super(actual, call, learning, answers);
      calls.increment();
    }

    @Override
    void begin() {
      open.add(this);
      super.begin();
    }

    @Override
    void onBegin(Answers.@Nullable Latency latency) {
      limit = limitOf(latency);
      setTimer(0, limit);
    }

    @Override
    void onTimer() {
      long passed = limit;
      if (passed < max && becomesProbe()) {
        probed.increment();
        limit = max;
        setTimer(passed, max);
      } else {
        fail(
            new TimeoutException(
                "no answer within the adaptive timeout of " + Math.round(passed / 1e6) + " ms"),
            End.TIMED_OUT);
      }
    }

    @Override
    void onRejection(RejectedExecutionException rejection) {
      fail(Operators.onRejectedExecution(rejection, actual.currentContext()), End.NO_ANSWER);
    }

    @Override
    void onEnd(End end) {
      open.remove(this);
      if (end == End.TIMED_OUT) {
        timedOut.increment();
        probes.onTimeout(now());
      } else if (end.isAnswer()) {
        probes.onAnswer();
      }
      if (isProbe) {
        probes.close();
      }
    }

    private synchronized boolean becomesProbe() {
      isProbe = !hasEnded() && probes.tryOpen(now());
      return isProbe;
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
     * Sets what the quantile is multiplied by.
     *
     * @param factor finite, and at least 1; the default is 3
     * @return this builder
     * @throws IllegalArgumentException if {@code factor} is out of range
     */
    public Builder factor(double factor) {
      if (!(factor >= 1 && Double.isFinite(factor))) {
        throw invalid("factor", "finite, and at least 1", factor);
      }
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
     * Sets how many answers it takes until the timeout is less than the max. The last so many, up
     * to 10,000, are always kept, however old.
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
