package io.github.watermarks.calls;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.Objects;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Operators;
import reactor.core.scheduler.Scheduler;
import reactor.util.context.Context;

/**
 * One subscription to a guarded call: its attempts, its timer and its one end.
 *
 * <p><strong>Design.</strong> Up to two attempts, the timer and a cancel race to end it.
 *
 * <ul>
 *   <li>Each first takes this object's monitor, in which nothing of the user's is called. The one
 *       that sets {@code ended} wins. Outside the monitor it then stops the timer and the open
 *       attempts, teaches the quantile, and signals.
 *   <li>A value that loses is discarded. An error that loses is of no interest, and is not logged.
 *   <li>A second attempt is registered under the monitor, and only before the end. So whoever ends
 *       the call sees it, and it is cancelled even if it has not been subscribed yet.
 *   <li>The timer either runs or is disposed, since disposing a running task would interrupt it.
 * </ul>
 */
abstract class Call<T> extends SingleValue<T> {
  /** An exception that is kept in a constant and thrown again and again must not grow. */
  private static final int MOST_SUPPRESSED = 8;

  private final Mono<? extends T> source;
  private final LiveQuantile latency;
  private final Scheduler scheduler;
  private final long start;
  private final Attempt first = new Attempt();

  @GuardedBy("this")
  private @Nullable Attempt second;

  @GuardedBy("this")
  private @Nullable Disposable timer;

  @GuardedBy("this")
  private boolean timerHasRun;

  /** The attempt that has failed while the other was open. */
  @GuardedBy("this")
  private @Nullable Attempt failed;

  @GuardedBy("this")
  private boolean ended;

  Call(CoreSubscriber<? super T> actual, Mono<? extends T> source, LiveQuantile latency) {
    super(actual);
    this.source = source;
    this.latency = latency;
    this.scheduler = latency.scheduler();
    this.start = scheduler.now(NANOSECONDS);
  }

  /** The nanoseconds until {@link #onTimer}, or {@code UNKNOWN} for no timer. */
  abstract long delayFor(long quantile);

  abstract void onTimer(long delay);

  /** The scheduler has refused the timer. */
  abstract void onRejection(RejectedExecutionException rejection);

  void onSecondWon() {}

  final void begin() {
    actual.onSubscribe(this);
    long delay = delayFor(latency.at(start));
    if (delay != LiveQuantile.UNKNOWN) {
      setTimer(delay);
    }
    if (!hasEnded()) {
      source.subscribe(first);
    }
  }

  /** Subscribes again, if the call is still open and {@code permit} agrees. That must be quick. */
  final void hedge(BooleanSupplier permit) {
    Attempt attempt = new Attempt();
    synchronized (this) {
      if (ended || failed != null || !permit.getAsBoolean()) {
        return;
      }
      second = attempt;
    }
    source.subscribe(attempt);
  }

  final void fail(Throwable error) {
    if (end(null, false)) {
      actual.onError(error);
    }
  }

  @Override
  public final void cancel() {
    super.cancel();
    end(null, false);
  }

  private synchronized boolean hasEnded() {
    return ended;
  }

  private void setTimer(long delay) {
    Disposable task;
    try {
      task = scheduler.schedule(() -> runTimer(delay), delay, NANOSECONDS);
    } catch (RejectedExecutionException rejection) {
      onRejection(rejection);
      return;
    }
    synchronized (this) {
      if (timerHasRun) {
        return;
      }
      if (!ended) {
        timer = task;
        return;
      }
    }
    task.dispose();
  }

  private void runTimer(long delay) {
    synchronized (this) {
      timerHasRun = true;
      timer = null;
      if (ended) {
        return;
      }
    }
    onTimer(delay);
  }

  /** {@code by} is the attempt that has ended by itself, if any. Returns whether this call wins. */
  private boolean end(@Nullable Attempt by, boolean answered) {
    Disposable task;
    Attempt other;
    boolean firstIsOpen;
    synchronized (this) {
      if (ended) {
        return false;
      }
      ended = true;
      task = timer;
      other = second == by || second == failed ? null : second;
      firstIsOpen = first != by && first != failed;
    }
    if (task != null) {
      task.dispose();
    }
    if (other != null) {
      other.cancel();
    }
    if (firstIsOpen) {
      first.cancel();
      latency.onCutShort(start, scheduler.now(NANOSECONDS));
    } else if (answered && by == first) {
      latency.onAnswer(start, scheduler.now(NANOSECONDS));
    }
    return true;
  }

  private void onAnswer(Attempt attempt, @Nullable T value) {
    if (!end(attempt, true)) {
      Operators.onDiscard(value, actual.currentContext());
      return;
    }
    if (attempt != first) {
      onSecondWon();
    }
    if (value == null) {
      actual.onComplete();
    } else {
      complete(value);
    }
  }

  private void onFailure(Attempt attempt, Throwable error) {
    Attempt earlier;
    synchronized (this) {
      attempt.error = error;
      earlier = failed;
      if (earlier == null) {

        failed = attempt;
        if (second != null) {
          return;
        }
      }
    }
    if (end(attempt, false)) {
      actual.onError(
          earlier == null ? error : withSuppressed(Objects.requireNonNull(earlier.error), error));
    }
  }

  private static Throwable withSuppressed(Throwable error, Throwable later) {
    if (later != error && error.getSuppressed().length < MOST_SUPPRESSED) {
      error.addSuppressed(later);
    }
    return error;
  }

  private final class Attempt extends Operators.DeferredSubscription implements CoreSubscriber<T> {
    @Nullable Throwable error;

    @Override
    public Context currentContext() {
      return actual.currentContext();
    }

    @Override
    public void onSubscribe(Subscription subscription) {
      if (set(subscription)) {
        request(Long.MAX_VALUE);
      }
    }

    @Override
    public void onNext(T value) {
      onAnswer(this, value);
    }

    @Override
    public void onComplete() {
      onAnswer(this, null);
    }

    @Override
    public void onError(Throwable failure) {
      onFailure(this, failure);
    }
  }
}
