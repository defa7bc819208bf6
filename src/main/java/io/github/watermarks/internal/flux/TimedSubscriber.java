package io.github.watermarks.internal.flux;

import static io.github.watermarks.internal.store.Stamps.isAfter;
import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.github.watermarks.internal.outlet.Outlet;
import io.github.watermarks.internal.scheduler.ExpiryTimer;
import io.github.watermarks.internal.scheduler.SchedulerClock;
import io.github.watermarks.internal.scheduler.Watchdog;
import io.github.watermarks.internal.timed.Notices;
import io.github.watermarks.internal.timed.TimedState;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.Exceptions;
import reactor.core.publisher.Operators;

/**
 * The one driver of all {@link TimedState}s. It owns the lock, the timer and demand.
 *
 * <p><strong>Design.</strong> Three parties meet here: the source, the timer and the subscriber.
 *
 * <ul>
 *   <li>One lock guards the state, which reads the clock under it. So an element either comes
 *       before a deadline or finds it over, whether or not the timer has come.
 *   <li>Results wait in the state, which fixes their order. Only the outlet takes them out, one
 *       thread at a time, and emits them outside the lock. Listeners run outside it too. So a
 *       subscriber may call whatever feeds this flow.
 *   <li>Work that is due is done in batches, with a delivery after each.
 *   <li>Under {@link Pacing#EVERY_RESULT} the source is asked for more only while nothing waits. It
 *       is <em>held back</em> while it has sent all that it was asked for, or while its own thread
 *       delivers a result. The state is told, since that is no silence.
 *   <li>The deadline is noted under the lock, and the timer is updated outside it. A deadline that
 *       moves later leaves the timer alone, which then fires early.
 *   <li>The flow stops once, under the lock. What is due by then still counts, and nothing is added
 *       afterwards, so the outlet's end follows the last result.
 *   <li>A {@link Keeper} shares the lock. It gets its state back before the subscriber hears of the
 *       end, so a retry finds it free.
 * </ul>
 */
final class TimedSubscriber<T, R> extends ElementSubscriber<T, R> implements Watchdog.Client {
  private final Pacing pacing;
  private final int prefetch;
  private final SchedulerClock clock;
  private final ExpiryTimer timer;
  private final ResultOutlet outlet;
  private final Object lock;
  private final boolean isKept;

  /** Whether the source can be held back, and a clock would notice. */
  private final boolean tellsOfHolding;

  @GuardedBy("lock")
  private final Notices notices;

  /** Null once nothing more will be delivered. */
  @GuardedBy("lock")
  private @Nullable TimedState<T, R> state;

  @GuardedBy("lock")
  private @Nullable Run<?> run;

  /** The elements that have arrived since the source was last asked for more, if it is paced. */
  @GuardedBy("lock")
  private int consumed;

  @GuardedBy("lock")
  private boolean sourceDelivers;

  @GuardedBy("lock")
  private boolean held;

  // These are written under the lock.
  private volatile long deadline = TimedState.NO_DEADLINE;
  private volatile boolean hasWaiting;
  private volatile boolean wantsMore;
  private volatile boolean stopped;

  TimedSubscriber(
      CoreSubscriber<? super R> actual,
      TimedTransformer<T, R> operator,
      Run<TimedState<T, R>> run) {
    super(actual);
    this.pacing = operator.pacing;
    this.prefetch = operator.prefetch();
    this.clock = run.setting().clock();
    this.lock = run.lock();
    this.tellsOfHolding = pacing == Pacing.EVERY_RESULT && clock.ticks();
    this.isKept = run.keeper() != null;
    this.notices = run.setting().notices();
    this.run = run;
    this.state = run.state();
    this.outlet = new ResultOutlet();
    this.timer =
        new ExpiryTimer(clock, operator.wallCheck, this::wanted, this::catchUp, this::onRejection);
  }

  @Override
  protected void start() {
    if (clock.ticks()) {
      Watchdog.add(this);
    }
    outlet.open(upstream, this::detach);
    catchUp();
    checkScheduler();
    if (!stopped) {
      upstream.request(pacing == Pacing.EVERY_RESULT ? prefetch : Long.MAX_VALUE);
    }
  }

  @Override
  public void onNext(T element) {
    boolean isTaken = false;
    boolean isDue = false;
    boolean hasWork = false;
    List<Runnable> calls = null;
    try {
      synchronized (lock) {
        isTaken = !stopped;
        if (isTaken) {
          TimedState<T, R> current = requireNonNull(state);
          consumed += pacing == Pacing.EVERY_RESULT ? 1 : 0;
          try {
            isDue = current.accept(element);
          } finally {
            calls = notices.take();
            sourceDelivers = tellsOfHolding && (isDue || current.hasWaiting());
            hasWork = review(current) || isDue || hasWaiting || wantsMore;
          }
        }
      }
      if (calls != null) {
        calls.forEach(Runnable::run);
      }
    } catch (Throwable failure) {
      onFailed(element, failure);
    }
    if (!isTaken) {
      onStray(element);
    } else if (hasWork) {
      workOnSourceThread(isDue);
    }
    checkScheduler();
  }

  @Override
  protected void terminate(@Nullable Throwable error) {
    stop(error == null && !isKept);
    if (error == null) {
      outlet.complete();
    } else {
      fail(error);
    }
  }

  @Override
  protected boolean isCancelled() {
    return stopped && !done;
  }

  @Override
  public boolean hasLostItsScheduler() {
    return clock.isStopped() || timer.isLost();
  }

  /** A default scheduler has a successor, which takes the timer over. */
  @Override
  public void onSchedulerDisposed() {
    if (clock.isStopped()) {
      onRejection(Exceptions.failWithRejected("the scheduler of this flow has been disposed"));
    } else {
      timer.update();
    }
  }

  @Override
  @SuppressWarnings("rawtypes") // as Scannable declares it
  public @Nullable Object scanUnsafe(Attr key) {
    return key == Attr.PREFETCH ? prefetch : super.scanUnsafe(key);
  }

  private void checkScheduler() {
    if (hasLostItsScheduler()) {
      onSchedulerDisposed();
    }
  }

  private void workOnSourceThread(boolean isDue) {
    if (isDue) {
      catchUp();
    } else {
      deliver();
    }
    if (tellsOfHolding) {
      synchronized (lock) {
        sourceDelivers = false;
        if (state == null || !(review(state) || hasWaiting)) {
          return;
        }
      }
      deliver();
    }
  }

  /** Does all that is due. */
  private void catchUp() {
    boolean more;
    do {
      synchronized (lock) {
        more = !stopped && advance(requireNonNull(state));
      }
      if (more) {
        outlet.drain();
      } else {
        deliver();
      }
    } while (more);
  }

  /** The timer comes first, since the source may keep this thread once it is asked for more. */
  private void deliver() {
    if (clock.ticks()) {
      timer.update();
    }
    outlet.drain();
  }

  @GuardedBy("lock")
  private boolean advance(TimedState<T, R> current) {
    try {
      return current.advance();
    } catch (Throwable failure) {
      outlet.offerFailure(failure);
      return true;
    } finally {
      deadline = TimedState.NO_DEADLINE;
      review(current);
    }
  }

  /** After each change of the state. Returns whether the timer has to be updated. */
  @GuardedBy("lock")
  private boolean review(TimedState<T, R> current) {
    if (held != (sourceDelivers || consumed >= prefetch)) {
      held = !held;
      current.hold(held);
    }
    if (hasWaiting != current.hasWaiting()) {
      hasWaiting = current.hasWaiting();
    }
    if (wantsMore != (consumed >= prefetch - prefetch / 4)) {
      wantsMore = consumed > 0;
    }
    long old = deadline;
    long next = current.deadline();
    if (next == old) {
      return false;
    }
    // A source is mostly held back only briefly, which is not worth a new timer.
    if (next == TimedState.NO_DEADLINE
        ? held
        : old != TimedState.NO_DEADLINE && isAfter(next, old)) {
      return false;
    }
    deadline = next;
    return true;
  }

  private OptionalLong wanted() {
    long time = deadline;
    return stopped || time == TimedState.NO_DEADLINE ? OptionalLong.empty() : OptionalLong.of(time);
  }

  private void replenish() {
    int wanted;
    synchronized (lock) {
      if (stopped || hasWaiting || !wantsMore) {
        return;
      }
      wanted = consumed;
      consumed = 0;
      review(requireNonNull(state));
    }
    timer.update();
    if (hasWaiting) {
      outlet.drain();
    }
    upstream.request(wanted);
  }

  private void onRejection(RejectedExecutionException rejection) {
    if (stop(false)) {
      outlet.drain();
      fail(Operators.onRejectedExecution(rejection, currentContext()));
    }
  }

  private void fail(Throwable error) {
    if (pacing == Pacing.LATEST_RESULTS) {
      outlet.fail(error);
    } else {
      outlet.failAfterPending(error);
    }
  }

  /** Returns whether this call has stopped the flow. */
  private boolean stop(boolean completes) {
    synchronized (lock) {
      if (stopped) {
        return false;
      }
      stopped = true;
      TimedState<T, R> current = requireNonNull(state);
      boolean more;
      do {
        more = advance(current);
      } while (more);
      if (completes) {
        current.complete();
        review(current);
      }
      requireNonNull(run).pause();
      return true;
    }
  }

  private void detach() {
    synchronized (lock) {
      stopped = true;
    }
    Watchdog.remove(this);
    timer.update();
    if (!done) {
      upstream.cancel();
    }
  }

  private final class ResultOutlet extends Outlet<R> {
    ResultOutlet() {
      super(TimedSubscriber.this.actual, TimedSubscriber.this.clock);
    }

    @Override
    protected boolean isEmpty() {
      return ask(current -> current.hasResult() ? this : null) == null;
    }

    @Override
    protected @Nullable R poll() {
      return ask(TimedState::poll);
    }

    /** Asks again after a result has failed, unless that ends the flow. */
    private <A> @Nullable A ask(Function<TimedState<T, R>, @Nullable A> question) {
      while (hasWaiting && !hasFailed()) {
        try {
          synchronized (lock) {
            TimedState<T, R> current = state;
            A answer = current == null ? null : question.apply(current);
            hasWaiting = current != null && current.hasWaiting();
            return answer;
          }
        } catch (Throwable failure) {
          Exceptions.throwIfFatal(failure);
          onResultFailed(failure);
        }
      }
      return null;
    }

    @Override
    protected void close() {
      synchronized (lock) {
        stopped = true;
        state = null;
        if (run != null) {
          run.release();
          run = null;
        }
      }
    }

    /** What is undelivered stays with the state. */
    @Override
    protected void clear() {}

    @Override
    protected void afterDelivering() {
      if (wantsMore) {
        replenish();
      }
    }

    @Override
    @SuppressWarnings("rawtypes") // as Scannable declares it
    public @Nullable Object scanUnsafe(Attr key) {
      return key == Attr.PREFETCH ? prefetch : super.scanUnsafe(key);
    }
  }
}
