package io.github.watermarks.internal.alarm;

import static io.github.watermarks.internal.store.Stamps.NEVER;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.github.watermarks.internal.flux.ElementSubscriber;
import io.github.watermarks.internal.outlet.Outlet;
import io.github.watermarks.internal.scheduler.ExpiryTimer;
import io.github.watermarks.internal.scheduler.SchedulerClock;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.Exceptions;
import reactor.core.publisher.Operators;
import reactor.core.scheduler.Scheduler;

/**
 * Feeds the alarms of one subscription, ends their waits on time, and hands their changes to an
 * outlet.
 *
 * <p><strong>Design.</strong> The source, the timer and the subscriber meet here.
 *
 * <ul>
 *   <li>One lock guards the alarms, and the clocks are read under it. So a value either breaks a
 *       wait before its deadline, or finds it over, whether or not the timer has come.
 *   <li>A change is queued under that lock, which fixes the order. Only the outlet takes it out,
 *       one thread at a time, and emits it outside the lock. The rule's predicates run outside it
 *       too. So a subscriber may call whatever feeds this alarm.
 *   <li>The flow ends once, under the lock. Waits that are over by then still count, and nothing is
 *       queued afterwards, so the outlet's end follows the last change.
 *   <li>The timer is updated outside the lock, and asks for the deadline each time.
 * </ul>
 */
final class AlarmSubscriber<T, K, V, E> extends ElementSubscriber<T, E> implements Watchdog.Client {
  /** After this many the timer delivers, and lets the source in. */
  private static final int BATCH = 256;

  private final Watch<T, K, V, E> watch;
  private final Scheduler scheduler;
  private final ExpiryTimer timer;
  private final ChangeOutlet outlet;

  @GuardedBy("this")
  private final Alarms<K, V> alarms;

  /** Written under the lock. */
  private volatile boolean stopped;

  AlarmSubscriber(CoreSubscriber<? super E> actual, Watch<T, K, V, E> watch, SchedulerClock clock) {
    super(actual);
    this.watch = watch;
    this.scheduler = clock.scheduler();
    this.alarms = new Alarms<>(watch.rule(), clock);
    this.outlet = new ChangeOutlet(clock);
    this.timer = new ExpiryTimer(clock, NEVER, this::deadline, this::onTimer, this::onRejection);
  }

  @Override
  protected void start() {
    watch.expected().forEach(key -> take(key, watch.rule().inSilence(), Optional.empty()));
    Watchdog.add(this);
    outlet.open(upstream, this::detach);
    if (scheduler.isDisposed()) {
      onSchedulerDisposed();
    }
    timer.update();
    if (!stopped) {
      upstream.request(Long.MAX_VALUE);
    }
  }

  @Override
  public void onNext(T element) {
    if (stopped) {
      onStray(element);
      return;
    }
    boolean hasWork;
    try {
      Optional<V> value = watch.valueOf().apply(element);
      hasWork = take(watch.keyOf().apply(element), watch.rule().on(value), value);
    } catch (Throwable failure) {
      onFailed(element, failure);
      return;
    }
    if (hasWork) {
      timer.update();
      outlet.drain();
    }
    if (scheduler.isDisposed()) {
      onSchedulerDisposed();
    }
  }

  @Override
  protected void terminate(@Nullable Throwable error) {
    stop();
    if (error == null) {
      outlet.complete();
    } else {
      outlet.failAfterPending(error);
    }
  }

  @Override
  protected boolean isCancelled() {
    return stopped && !done;
  }

  @Override
  public Scheduler scheduler() {
    return scheduler;
  }

  @Override
  public void onSchedulerDisposed() {
    onRejection(Exceptions.failWithRejected("the scheduler of this alarm has been disposed"));
  }

  @Override
  @SuppressWarnings("rawtypes") // as Scannable declares it
  public @Nullable Object scanUnsafe(Attr key) {
    return key == Attr.PREFETCH ? Integer.MAX_VALUE : super.scanUnsafe(key);
  }

  private synchronized boolean take(K key, Verdict verdict, Optional<V> value) {
    return !stopped && alarms.onValue(key, verdict, value);
  }

  private synchronized OptionalLong deadline() {
    return alarms.deadline();
  }

  private void onTimer() {
    boolean more;
    do {
      synchronized (this) {
        more = alarms.onTime(BATCH);
      }
      if (!more) {
        timer.update();
      }
      outlet.drain();
    } while (more);
  }

  private void onRejection(RejectedExecutionException rejection) {
    if (stop()) {
      outlet.failAfterPending(Operators.onRejectedExecution(rejection, currentContext()));
    }
  }

  /** Returns whether this call has ended the flow. */
  private synchronized boolean stop() {
    if (stopped) {
      return false;
    }
    stopped = true;
    alarms.onTime(Integer.MAX_VALUE);
    alarms.stop();
    return true;
  }

  private void detach() {
    stop();
    Watchdog.remove(this);
    timer.update();
    if (!done) {
      upstream.cancel();
    }
  }

  private final class ChangeOutlet extends Outlet<E> {
    ChangeOutlet(SchedulerClock clock) {
      super(AlarmSubscriber.this.actual, clock);
    }

    @Override
    protected boolean isEmpty() {
      synchronized (AlarmSubscriber.this) {
        return !alarms.hasUnsent();
      }
    }

    @Override
    protected @Nullable E poll() {
      synchronized (AlarmSubscriber.this) {
        return alarms.poll(watch.events());
      }
    }

    @Override
    protected void clear() {
      synchronized (AlarmSubscriber.this) {
        alarms.dropUnsent();
      }
    }
  }
}
