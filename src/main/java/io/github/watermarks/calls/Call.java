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
 *       that sets {@code ended} wins. Outside the monitor it then stops the timer, teaches the
 *       latency of an answer, stops the open attempts, and signals.
 *   <li>A value that loses is discarded. An error that loses is of no interest, and is not logged.
 *   <li>A second attempt is registered under the monitor, and only before the end. So whoever ends
 *       the call sees it, and it is cancelled even if it has not been subscribed yet.
 *   <li>The timer either runs or is disposed, since disposing a running task would interrupt it.
 * </ul>
 */
abstract class Call<T> extends SingleValue<T> {
  enum End {
    FIRST_ANSWERED,
    SECOND_ANSWERED,
    TIMED_OUT,
    NO_ANSWER;

    boolean isAnswer() {
      return this == FIRST_ANSWERED || this == SECOND_ANSWERED;
    }
  }

  /** An exception that is kept in a constant and thrown again and again must not grow. */
  private static final int MOST_SUPPRESSED = 8;

  private final Mono<? extends T> source;
  private final Learning learning;
  private final Answers answers;
  private final Scheduler clock;
  private final Attempt first;

  @GuardedBy("this")
  private @Nullable Attempt second;

  /** Null once it has run. */
  @GuardedBy("this")
  private @Nullable Timer timer;

  /** The attempt that has failed while the other was open. */
  @GuardedBy("this")
  private @Nullable Attempt failed;

  /** Written under the monitor. */
  private volatile boolean ended;

  Call(
      CoreSubscriber<? super T> actual,
      Mono<? extends T> source,
      Learning learning,
      Answers answers) {
    super(actual);
    this.source = source;
    this.learning = learning;
    this.answers = answers;
    this.clock = learning.presentScheduler();
    this.first = new Attempt(now());
  }

  /** Sets the timer, if there is to be one. The latency is null while too little is known. */
  abstract void onBegin(Answers.@Nullable Latency latency);

  abstract void onTimer();

  /** The scheduler has refused the timer. */
  abstract void onRejection(RejectedExecutionException rejection);

  /** Once, before the subscriber hears of it. */
  abstract void onEnd(End end);

  /** Subscribes the first attempt, and returns when that does. */
  void begin() {
    actual.onSubscribe(this);
    onBegin(answers.at(first.start));
    if (!hasEnded()) {
      source.subscribe(first);
    }
  }

  /**
   * Subscribes to {@code again}, if the call is still open and {@code permit} agrees. That must be
   * quick.
   */
  final void hedge(Mono<? extends T> again, BooleanSupplier permit) {
    Attempt attempt = new Attempt(now());
    synchronized (this) {
      if (ended || failed != null || !permit.getAsBoolean()) {
        return;
      }
      second = attempt;
    }
    again.subscribe(attempt);
  }

  final void fail(Throwable error, End end) {
    if (end(null, end)) {
      actual.onError(error);
    }
  }

  @Override
  public final void cancel() {
    super.cancel();
    end(null, End.NO_ANSWER);
  }

  final long now() {
    return clock.now(NANOSECONDS);
  }

  final boolean hasEnded() {
    return ended;
  }

  /** {@code passed} and {@code limit} are nanoseconds since the call began. */
  final void setTimer(long passed, long limit) {
    setTimer(new Timer(clock, first.start + limit), limit - passed);
  }

  final synchronized boolean hasLostItsTimer() {
    return !ended && timer != null && timer.scheduler.isDisposed();
  }

  /** A default scheduler has a successor by then, and any other refuses. */
  final void renewLostTimer() {
    Timer lost;
    synchronized (this) {
      lost = hasLostItsTimer() ? timer : null;
    }
    if (lost != null) {
      setTimer(new Timer(learning.presentScheduler(), lost.due), Math.max(0, lost.due - now()));
    }
  }

  private void setTimer(Timer next, long delay) {
    synchronized (this) {
      timer = next;
    }
    Disposable task;
    try {
      task = next.scheduler.schedule(next, delay, NANOSECONDS);
    } catch (RejectedExecutionException rejection) {
      onRejection(rejection);
      return;
    }
    synchronized (this) {
      next.task = task;
      if (!ended || timer != next) {
        return;
      }
    }
    task.dispose();
  }

  /** {@code by} is the attempt that has ended by itself, if any. Returns whether this call wins. */
  private boolean end(@Nullable Attempt by, End end) {
    Disposable task;
    Attempt other;
    boolean firstIsOpen;
    synchronized (this) {
      if (ended) {
        return false;
      }
      ended = true;
      task = timer == null ? null : timer.task;
      other = second == by || second == failed ? null : second;
      firstIsOpen = first != by && first != failed;
    }
    if (task != null) {
      task.dispose();
    }
    if (by != null && end.isAnswer()) {
      answers.add(now() - by.start);
    }
    onEnd(end);
    if (other != null) {
      other.cancel();
    }
    if (firstIsOpen) {
      first.cancel();
    }
    return true;
  }

  private void onAnswer(Attempt attempt, @Nullable T value) {
    if (!end(attempt, attempt == first ? End.FIRST_ANSWERED : End.SECOND_ANSWERED)) {
      Operators.onDiscard(value, actual.currentContext());
      return;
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
    if (end(attempt, End.NO_ANSWER)) {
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

  private final class Timer implements Runnable {
    final Scheduler scheduler;

    /** By the call's clock. */
    final long due;

    @Nullable Disposable task;

    Timer(Scheduler scheduler, long due) {
      this.scheduler = scheduler;
      this.due = due;
    }

    @Override
    public void run() {
      synchronized (Call.this) {
        if (timer != this) {
          return;
        }
        timer = null;
        if (ended) {
          return;
        }
      }
      onTimer();
    }
  }

  private final class Attempt extends Operators.DeferredSubscription implements CoreSubscriber<T> {
    final long start;
    @Nullable Throwable error;

    Attempt(long start) {
      this.start = start;
    }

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
