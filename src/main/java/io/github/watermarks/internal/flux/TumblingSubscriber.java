package io.github.watermarks.internal.flux;

import static io.github.watermarks.internal.store.Stamps.NEVER;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.github.watermarks.internal.outlet.Outlet;
import io.github.watermarks.internal.period.ClosedWindow;
import io.github.watermarks.internal.period.PeriodClock;
import io.github.watermarks.internal.period.PeriodRules;
import io.github.watermarks.internal.period.Periods;
import io.github.watermarks.internal.scheduler.ExpiryTimer;
import io.github.watermarks.internal.scheduler.SchedulerClock;
import java.time.Instant;
import java.util.OptionalLong;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.Exceptions;
import reactor.core.publisher.Operators;

/**
 * Feeds the periods of one subscription, closes them on time, and hands them to an outlet.
 *
 * <p><strong>Design.</strong> Three parties meet here: the source, the timer and the subscriber.
 *
 * <ul>
 *   <li>One lock guards the periods. The clock is read under it, so an element either enters a
 *       period before the timer closes it, or finds it closed.
 *   <li>Closing moves a period into a queue, in order. Only the outlet takes windows out of that,
 *       one thread at a time, and it computes and emits their results outside the lock. So none is
 *       lost, repeated or out of order.
 *   <li>The source is asked for more only while that queue is empty. Slow demand therefore holds it
 *       back, and no more waits than what was open plus one prefetch.
 *   <li>It is <em>held back</em> while it has sent all that it was asked for, or while its own
 *       thread delivers a result. A clock of event time stands still for that long.
 *   <li>The timer's deadline is set under the lock, and the timer is updated outside it.
 * </ul>
 */
final class TumblingSubscriber<T, K, R, V> extends ElementSubscriber<T, V> {

  static final int PREFETCH = 256;
  private static final int REPLENISH_AT = PREFETCH - PREFETCH / 4;

  private final PeriodRules<T> rules;
  private final Function<ClosedWindow<K, R>, @Nullable V> results;
  private final SchedulerClock clock;
  private final ExpiryTimer timer;
  private final ResultOutlet outlet;

  @GuardedBy("this")
  private final Periods<K, T, R> periods;

  @GuardedBy("this")
  private final PeriodClock periodClock;

  /** The elements that have arrived since the source was last asked for more. */
  @GuardedBy("this")
  private int consumed;

  @GuardedBy("this")
  private boolean sourceDelivers;

  /** The closing that {@link #deadline} is for, or null if that is out of date. */
  @GuardedBy("this")
  private @Nullable Instant aimedAt;

  private volatile OptionalLong deadline = OptionalLong.empty();
  private volatile boolean detached;

  TumblingSubscriber(
      CoreSubscriber<? super V> actual,
      PeriodRules<T> rules,
      Periods<K, T, R> periods,
      Function<ClosedWindow<K, R>, @Nullable V> results,
      SchedulerClock clock) {
    super(actual);
    this.rules = rules;
    this.periods = periods;
    this.results = results;
    this.clock = clock;
    this.periodClock = rules.clockOf(periods, clock);
    this.outlet = new ResultOutlet();
    this.timer =
        new ExpiryTimer(clock, rules.wallCheck(), () -> deadline, this::onTimer, this::onRejection);
  }

  @Override
  protected void start() {
    synchronized (this) {
      periodClock.follow();
      aim();
    }
    outlet.open(upstream, this::detach);
    timer.update();
    if (!detached) {
      upstream.request(PREFETCH);
    }
  }

  @Override
  public void onNext(T element) {
    if (detached) {
      onStray(element);
      return;
    }
    boolean hasWork = true;
    boolean hasResult = true;
    try {
      boolean taken;
      synchronized (this) {
        consumed++;
        try {
          taken = detached || add(element);
        } finally {
          sourceDelivers = periods.hasClosed();
          hasResult = sourceDelivers;
          hasWork = aim() || hasResult || consumed >= REPLENISH_AT;
        }
      }
      if (!taken) {
        rules.tellIgnored(element);
      }
    } catch (Throwable failure) {
      onFailed(element, failure);
    }
    timer.reviveIfLost();
    if (hasWork) {
      deliver();
    }
    if (hasResult) {
      synchronized (this) {
        sourceDelivers = false;
        aim();
      }
      timer.update();
    }
  }

  @Override
  protected void terminate(@Nullable Throwable error) {
    synchronized (this) {
      periodClock.follow();
      if (error == null) {
        periods.closeAll();
      }
    }
    if (error == null) {
      outlet.complete();
    } else {
      outlet.failAfterPending(error);
    }
  }

  @Override
  protected boolean isCancelled() {
    return detached && !done;
  }

  @Override
  @SuppressWarnings("rawtypes") // as Scannable declares it
  public @Nullable Object scanUnsafe(Attr key) {
    return key == Attr.PREFETCH ? PREFETCH : super.scanUnsafe(key);
  }

  private void onTimer() {
    synchronized (this) {
      periodClock.follow();
      // It may have fired early, and then the same closing needs a new deadline.
      aimedAt = null;
      aim();
    }
    deliver();
  }

  private void onRejection(RejectedExecutionException rejection) {
    outlet.failAfterPending(Operators.onRejectedExecution(rejection, currentContext()));
  }

  /** The timer comes first, since the source may keep this thread once it is asked for more. */
  private void deliver() {
    timer.update();
    outlet.drain();
  }

  @GuardedBy("this")
  private boolean add(T element) {
    if (periodClock.beforeElement()) {
      aimedAt = null;
    }
    boolean taken = periods.add(element);
    if (taken && periodClock.afterElement()) {
      aimedAt = null;
    }
    return taken;
  }

  /** Sets the deadline for the next closing, and returns whether it may have changed. */
  @GuardedBy("this")
  private boolean aim() {
    boolean holdChanged = periodClock.hold(sourceDelivers || consumed >= PREFETCH);
    Instant closing = detached ? null : periods.nextClosing();
    if (!holdChanged && closing != null && closing.equals(aimedAt)) {
      return false;
    }
    aimedAt = closing;
    long nanos = closing == null ? NEVER : periodClock.until(closing);
    deadline = nanos == NEVER ? OptionalLong.empty() : OptionalLong.of(clock.now() + nanos);
    return true;
  }

  private void replenish() {
    int wanted;
    synchronized (this) {
      if (consumed < REPLENISH_AT || periods.hasClosed() || detached) {
        return;
      }
      wanted = consumed;
      consumed = 0;
      aim();
    }
    timer.update();
    upstream.request(wanted);
  }

  private synchronized @Nullable ClosedWindow<K, R> pollClosed() {
    return periods.pollClosed();
  }

  private synchronized void dropClosed() {
    periods.dropClosed();
  }

  private void detach() {
    synchronized (this) {
      detached = true;
      periods.dropOpen();
      aim();
    }
    timer.update();
    if (!done) {
      upstream.cancel();
    }
  }

  private final class ResultOutlet extends Outlet<V> {

    /** Computed ahead, since only that tells whether a closed window has a result at all. */
    private @Nullable V next;

    ResultOutlet() {
      super(TumblingSubscriber.this.actual, TumblingSubscriber.this.clock);
    }

    @Override
    protected boolean isEmpty() {
      while (next == null && !hasFailed()) {
        ClosedWindow<K, R> closed = pollClosed();
        if (closed == null) {
          return true;
        }
        try {
          next = results.apply(closed);
        } catch (Throwable failure) {
          Exceptions.throwIfFatal(failure);
          onResultFailed(failure);
        }
      }
      return next == null;
    }

    @Override
    protected @Nullable V poll() {
      V value = isEmpty() ? null : next;
      next = null;
      return value;
    }

    @Override
    protected void clear() {
      next = null;
      dropClosed();
    }

    @Override
    protected void afterDelivering() {
      replenish();
    }

    @Override
    @SuppressWarnings("rawtypes") // as Scannable declares it
    public @Nullable Object scanUnsafe(Attr key) {
      return key == Attr.PREFETCH ? PREFETCH : super.scanUnsafe(key);
    }
  }
}
