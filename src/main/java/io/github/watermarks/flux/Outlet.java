package io.github.watermarks.flux;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.Scannable;
import reactor.core.publisher.Operators;
import reactor.util.context.Context;

/**
 * The subscription of one subscriber to values that come whether it wants them or not.
 *
 * <p>A producer first leaves a value with a subclass, which it may do under a lock, and then calls
 * {@link #drain} without one. One thread at a time delivers; the others leave it their work and
 * return, so none ever waits.
 */
abstract class Outlet<V> implements Subscription, Scannable {

  /** How the flow ends: with an error or none, and before or after what is still undelivered. */
  private record Ending(@Nullable Throwable error, boolean atOnce) {}

  private final CoreSubscriber<? super V> actual;
  private final AtomicLong requested = new AtomicLong();
  private final AtomicReference<@Nullable Ending> ending = new AtomicReference<>();
  private final AtomicReference<@Nullable Runnable> detach = new AtomicReference<>();

  /** Calls to drain not yet served. Starts at one, so that nothing precedes onSubscribe. */
  private final AtomicInteger work = new AtomicInteger(1);

  private volatile boolean closed;

  Outlet(CoreSubscriber<? super V> actual) {
    this.actual = actual;
  }

  /** Whether there is nothing to deliver. Like the next two, called by one thread at a time. */
  abstract boolean isEmpty();

  abstract @Nullable V poll();

  /** Lets go of what will not be delivered. */
  abstract void clear();

  /** Signals onSubscribe. {@code detach} runs once, as soon as no more values are wanted. */
  final void open(Runnable detach) {
    this.detach.set(detach);
    if (ending.get() != null) {
      detach();
    }
    try {
      actual.onSubscribe(this);
    } catch (Throwable failure) {
      abandon(failure);
    }
    serve();
  }

  final void drain() {
    if (work.getAndIncrement() == 0) {
      serve();
    }
  }

  /** Completes, after what is undelivered. */
  final void complete() {
    end(new Ending(null, false));
  }

  /** Signals an error ahead of what is undelivered. */
  final void fail(Throwable error) {
    end(new Ending(error, true));
  }

  /** Leaves an error to follow what is undelivered. It calls nobody, so a lock may be held. */
  final void failLast(Throwable error) {
    ending.compareAndSet(null, new Ending(error, false));
  }

  final Context context() {
    return actual.currentContext();
  }

  @Override
  public final void request(long n) {
    if (Operators.validate(n)) {
      requested.accumulateAndGet(n, Operators::addCap);
      drain();
    }
  }

  @Override
  public final void cancel() {
    close();
    drain();
  }

  @Override
  @SuppressWarnings("rawtypes") // as Scannable declares it
  public final @Nullable Object scanUnsafe(Attr key) {
    if (key == Attr.ACTUAL) {
      return actual;
    }
    return key == Attr.REQUESTED_FROM_DOWNSTREAM ? requested.get() : null;
  }

  private void end(Ending how) {
    Throwable error = how.error();
    if (!ending.compareAndSet(null, how) && error != null) {
      Operators.onErrorDropped(error, context());
    }
    detach();
    drain();
  }

  private void close() {
    closed = true;
    detach();
  }

  private void detach() {
    Runnable action = detach.getAndSet(null);
    if (action != null) {
      action.run();
    }
  }

  private void serve() {
    int served = 1;
    do {
      try {
        deliver();
      } catch (Throwable failure) {
        abandon(failure);
      }
      if (closed) {
        clear();
      }
      served = work.addAndGet(-served);
    } while (served != 0);
  }

  private void deliver() {
    while (!closed) {
      // Read first: once there is an ending, no further value can slip in behind isEmpty.
      Ending end = ending.get();
      if (end != null && (end.atOnce() || isEmpty())) {
        close();
        Throwable error = end.error();
        if (error == null) {
          actual.onComplete();
        } else {
          actual.onError(error);
        }
        return;
      }
      long demand = requested.get();
      V value = demand > 0 ? poll() : null;
      if (value == null) {
        return;
      }
      if (demand != Long.MAX_VALUE) {
        requested.decrementAndGet();
      }
      actual.onNext(value);
    }
  }

  /** A subscriber that throws counts as cancelled (rule 2.13), and must not fail the producer. */
  private void abandon(Throwable failure) {
    close();
    Operators.onErrorDropped(failure, context());
  }
}
