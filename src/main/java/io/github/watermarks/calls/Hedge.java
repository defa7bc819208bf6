package io.github.watermarks.calls;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.LongAdder;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;

/**
 * Sends a slow call a second time, and takes the answer that comes first. <strong>Use it only for
 * calls that are safe to repeat.</strong> It is thread-safe, and one serves all calls of one kind.
 *
 * <pre>
 * first attempt   -----------------x       cancelled
 * second attempt          ---------v
 *                 [delay )
 * </pre>
 *
 * <p>The delay is a quantile of the recent first attempts, from subscription to their value or
 * empty end. A failure teaches nothing. An attempt that is cancelled counts with its time so far,
 * if that is past the quantile. A budget keeps a sick server from getting twice the load.
 *
 * <p><strong>Errors:</strong> it is no retry. A failure with no other attempt open ends the call at
 * once, with that very error. If both fail, it is the earlier error, with the other suppressed.
 *
 * <p><strong>Discards:</strong> a value that loses.
 *
 * @since 0.4.0
 */
public final class Hedge {
  /**
   * What has happened since the hedge was built.
   *
   * @param calls the subscriptions
   * @param hedged those that got a second attempt
   * @param won those in which the second attempt answered first
   * @param denied those that would have got one, but for the budget
   */
  public record Counts(long calls, long hedged, long won, long denied) {}

  private static final long SHORTEST_DELAY_NANOS = 1_000_000;

  private final LiveQuantile latency;
  private final Budget budget;
  private final LongAdder calls = new LongAdder();
  private final LongAdder hedged = new LongAdder();
  private final LongAdder won = new LongAdder();
  private final LongAdder denied = new LongAdder();

  private Hedge(Learning learning, double budget) {
    this.latency = new LiveQuantile(learning);
    this.budget = new Budget(budget);
  }

  /**
   * Starts with a delay of the p95, and a budget of a tenth.
   *
   * @return the builder
   */
  public static Builder builder() {
    return new Builder();
  }

  /**
   * Hedges each subscription to a call. Both attempts get the subscriber's context.
   *
   * @param call starts anew for each subscription
   * @param <T> the type of answer
   * @return the hedged call
   */
  public <T> Mono<T> apply(Mono<T> call) {
    return new MonoGuarded<>(call, "hedge", actual -> new HedgedCall<>(actual, call));
  }

  /**
   * The time after which a call is hedged just now. It is at most a second old.
   *
   * @return at least a millisecond, or empty while there have been too few calls in the span
   */
  public Optional<Duration> delay() {
    long nanos = delayOf(latency.current());
    return nanos == LiveQuantile.UNKNOWN ? Optional.empty() : Optional.of(Duration.ofNanos(nanos));
  }

  /**
   * Counts the calls, for a gauge.
   *
   * @return the counts so far
   */
  public Counts counts() {
    // Read in this order, so that none exceeds the one that it is a part of.
    long wins = won.sum();
    long hedges = hedged.sum();
    long denials = denied.sum();
    return new Counts(calls.sum(), hedges, wins, denials);
  }

  private static long delayOf(long quantile) {
    return quantile == LiveQuantile.UNKNOWN ? quantile : Math.max(quantile, SHORTEST_DELAY_NANOS);
  }

  private boolean permit() {
    boolean permitted = budget.trySpend();
    (permitted ? hedged : denied).increment();
    return permitted;
  }

  private final class HedgedCall<T> extends Call<T> {
    HedgedCall(CoreSubscriber<? super T> actual, Mono<T> call) {
      super(actual, call, latency);
      calls.increment();
      budget.earn();
    }

    @Override
    long delayFor(long quantile) {
      return delayOf(quantile);
    }

    @Override
    void onTimer(long delay) {
      hedge(Hedge.this::permit);
    }

    /** The call can do without a hedge. */
    @Override
    void onRejection(RejectedExecutionException rejection) {}

    @Override
    void onSecondWon() {
      won.increment();
    }
  }

  /** Gathers the settings. A value out of range throws {@link IllegalArgumentException} at once. */
  public static final class Builder {
    private Learning learning = Learning.DEFAULTS;
    private double budget = 0.1;

    private Builder() {}

    /**
     * Sets the share of a hedge that each call earns. At most ten hedges are saved up. Without one
     * to spend, a call just goes on.
     *
     * @param budget from 0 to 1; the default is 0.1
     * @return this builder
     * @throws IllegalArgumentException if {@code budget} is out of range
     */
    public Builder budget(double budget) {
      Checks.require(budget >= 0 && budget <= 1, "budget", "from 0 to 1", budget);
      this.budget = budget;
      return this;
    }

    /**
     * Sets the quantile of the latency after which a call is hedged.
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
     * Sets how many calls the span must have before any is hedged.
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
     * Makes a hedge that has learned nothing yet.
     *
     * @return the hedge
     */
    public Hedge build() {
      return new Hedge(learning, budget);
    }
  }
}
