package io.github.watermarks.calls;

import static io.github.watermarks.internal.Arguments.invalid;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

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
 * <p>The delay is a quantile of the recent answers, each from its own attempt's subscription to its
 * value or empty end. An attempt that fails or is cancelled teaches nothing. A budget keeps a sick
 * server from getting twice the load. While fewer than five of the last hundred hedges have won, a
 * call earns a tenth of it, and the delay is half as long again.
 *
 * <p><strong>Threads:</strong> if the first attempt was subscribed on a thread that may block, or
 * has not returned from that, the second is subscribed on {@code Schedulers.boundedElastic()}, so
 * that it holds up no timer.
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

  private final Learning learning;
  private final Answers answers;
  private final Wins wins = new Wins();
  private final Budget budget;
  private final LongAdder calls = new LongAdder();
  private final LongAdder hedged = new LongAdder();
  private final LongAdder won = new LongAdder();
  private final LongAdder denied = new LongAdder();

  private Hedge(Learning learning, double budget) {
    this.learning = learning;
    this.answers = new Answers(learning);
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
   * @return at least a millisecond, or empty while there have been too few answers
   */
  public Optional<Duration> delay() {
    return Optional.ofNullable(answers.at(learning.presentScheduler().now(NANOSECONDS)))
        .map(latency -> Duration.ofNanos(delayOf(latency)));
  }

  /**
   * Counts the calls, for a gauge.
   *
   * @return the counts so far
   */
  public Counts counts() {
    // Read in this order, so that none exceeds the one that it is a part of.
    long victories = won.sum();
    long hedges = hedged.sum();
    long denials = denied.sum();
    return new Counts(calls.sum(), hedges, victories, denials);
  }

  private long delayOf(Answers.Latency latency) {
    long usual = Math.max(latency.quantile(), SHORTEST_DELAY_NANOS);
    return wins.areRare() ? usual + usual / 2 : usual;
  }

  private final class HedgedCall<T> extends Call<T> {

    private final Mono<T> call;
    private final boolean mayBlock = !Schedulers.isInNonBlockingThread();
    private volatile boolean hasReturned;

    /** Among the {@link Wins}. */
    private volatile long number;

    HedgedCall(CoreSubscriber<? super T> actual, Mono<T> call) {
      super(actual, call, learning, answers);
      this.call = call;
      calls.increment();
      budget.earn(!wins.areRare());
    }

    @Override
    void begin() {
      super.begin();
      hasReturned = true;
    }

    @Override
    void onBegin(Answers.@Nullable Latency latency) {
      if (latency != null) {
        setTimer(0, delayOf(latency));
      }
    }

    @Override
    void onTimer() {
      boolean needsWorker = !hasReturned || (mayBlock && Schedulers.isInNonBlockingThread());
      hedge(needsWorker ? call.subscribeOn(Schedulers.boundedElastic()) : call, this::permit);
    }

    /** The call can do without a hedge. */
    @Override
    void onRejection(RejectedExecutionException rejection) {}

    @Override
    void onEnd(End end) {
      if (end == End.SECOND_ANSWERED) {
        won.increment();
        wins.onWin(number);
      }
    }

    private boolean permit() {
      if (!budget.trySpend()) {
        denied.increment();
        return false;
      }
      hedged.increment();
      number = wins.onHedge();
      return true;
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
      if (!(budget >= 0 && budget <= 1)) {
        throw invalid("budget", "from 0 to 1", budget);
      }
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
     * Sets how many answers it takes until a call is hedged. The last so many, up to 10,000, are
     * always kept, however old.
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
