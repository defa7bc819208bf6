package io.github.watermarks.internal.outlet;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.internal.scheduler.SchedulerClock;
import java.util.Objects;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.Exceptions;
import reactor.core.Scannable;
import reactor.core.publisher.Operators;
import reactor.util.Loggers;
import reactor.util.context.Context;

/**
 * The subscription of one subscriber. A producer first leaves a value with a subclass, which it may
 * do under a lock, and then calls {@link #drain} without one.
 */
public abstract class Outlet<V> extends Drain implements Subscription, Scannable {

  /** How the flow ends: with an error or none, and before or after what is still undelivered. */
  private record Ending(@Nullable Throwable error, boolean atOnce) {}

  private final CoreSubscriber<? super V> actual;
  private final AtomicLong requested = new AtomicLong();
  private final AtomicReference<@Nullable Ending> ending = new AtomicReference<>();
  private final AtomicReference<@Nullable Runnable> detach = new AtomicReference<>();
  private final AtomicReference<@Nullable Throwable> failedResult = new AtomicReference<>();

  /** The subscription to the source of a live flow. A tracker has none. */
  private volatile @Nullable Subscription upstream;

  private volatile boolean cancelled;
  private volatile boolean terminated;

  protected Outlet(CoreSubscriber<? super V> actual, SchedulerClock clock) {
    super(clock);
    this.actual = actual;
  }

  /** Whether there is nothing to deliver. Like the next two, called by one thread at a time. */
  protected abstract boolean isEmpty();

  protected abstract @Nullable V poll();

  /** Lets go of what will not be delivered. */
  protected abstract void clear();

  /** Called on any thread as soon as nothing more will be delivered, and before a last signal. */
  protected void close() {}

  /** Signals onSubscribe. {@code detach} runs once, as soon as no more values are wanted. */
  public final void open(@Nullable Subscription upstream, Runnable detach) {
    this.upstream = upstream;
    this.detach.set(detach);
    if (ending.get() != null) {
      detach();
    }
    try {
      actual.onSubscribe(this);
    } catch (Throwable failure) {
      abandon(failure);
    }
    serve(false);
  }

  /** Completes, after what is undelivered. */
  public final void complete() {
    end(new Ending(null, false));
  }

  /** Signals an error ahead of what is undelivered. */
  public final void fail(Throwable error) {
    end(new Ending(error, true));
  }

  /** Signals an error after what is undelivered. */
  public final void failAfterPending(Throwable error) {
    end(new Ending(error, false));
  }

  public final void reject(RejectedExecutionException rejection) {
    fail(Operators.onRejectedExecution(rejection, context()));
  }

  /** Leaves what computing a result threw. It calls nobody, so a lock may be held. */
  public final void offerFailure(Throwable failure) {
    failedResult.compareAndSet(null, failure);
  }

  /** Leaves an error to follow what is undelivered. It calls nobody, so a lock may be held. */
  final void failLast(Throwable error) {
    ending.compareAndSet(null, new Ending(error, false));
  }

  /** For the delivering thread: ends the flow, unless {@code onErrorContinue} goes on. */
  protected final void onResultFailed(Throwable failure) {
    Throwable error = Operators.onNextPollError(null, failure, context());
    if (error != null) {
      ending.set(new Ending(error, true));
    }
  }

  protected final boolean hasFailed() {
    Ending end = ending.get();
    return end != null && end.atOnce();
  }

  /** Runs the user's {@code equals}, which is why a producer does not do this under its lock. */
  final boolean differs(@Nullable Object result, @Nullable Object before) {
    try {
      return !Objects.equals(result, before);
    } catch (RuntimeException failure) {
      fail(Operators.onOperatorError(failure, context()));
      return false;
    }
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
    cancelled = true;
    detach();
    close();
    drain();
  }

  @Override
  @SuppressWarnings("rawtypes") // as Scannable declares it
  public @Nullable Object scanUnsafe(Attr key) {
    if (key == Attr.PARENT) {
      return upstream;
    }
    if (key == Attr.ACTUAL) {
      return actual;
    }
    if (key == Attr.CANCELLED) {
      return cancelled;
    }
    if (key == Attr.TERMINATED) {
      return terminated;
    }
    if (key == Attr.ERROR) {
      Ending end = ending.get();
      return end == null ? null : end.error();
    }
    if (key == Attr.PREFETCH) {
      return upstream == null ? null : Integer.MAX_VALUE;
    }
    if (key == Attr.RUN_STYLE) {
      return Attr.RunStyle.ASYNC;
    }
    return key == Attr.REQUESTED_FROM_DOWNSTREAM ? requested.get() : null;
  }

  @Override
  final boolean deliverNext() {
    try {
      if (!cancelled && !terminated && signalNext()) {
        return true;
      }
    } catch (Throwable failure) {
      abandon(failure);
    }
    if (cancelled || terminated) {
      clear();
    }
    return false;
  }

  private boolean signalNext() {
    if (failedResult.get() != null) {
      onResultFailed(requireNonNull(failedResult.getAndSet(null)));
    }
    // Read first: once there is an ending, no further value can slip in behind isEmpty.
    Ending end = ending.get();
    if (end != null && (end.atOnce() || isEmpty())) {
      // Read again, since looking for a value can fail the flow.
      terminate(requireNonNull(ending.get()).error());
      return false;
    }
    long demand = requested.get();
    V value = demand > 0 ? poll() : null;
    if (value == null) {
      return hasFailed();
    }
    if (demand != Long.MAX_VALUE) {
      requested.decrementAndGet();
    }
    actual.onNext(value);
    return true;
  }

  private void terminate(@Nullable Throwable error) {
    terminated = true;
    detach();
    close();
    if (error == null) {
      actual.onComplete();
    } else {
      actual.onError(error);
    }
  }

  private void end(Ending how) {
    Throwable error = how.error();
    if (!ending.compareAndSet(null, how) && error != null) {
      drop(error);
    }
    detach();
    drain();
  }

  private void detach() {
    Runnable action = detach.getAndSet(null);
    if (action != null) {
      action.run();
    }
  }

  /**
   * A subscriber that throws counts as cancelled (rule 2.13). A live flow throws a fatal error on,
   * as Reactor's operators do. A tracker cannot, since its writers are strangers to the subscriber.
   */
  private void abandon(Throwable failure) {
    cancelled = true;
    detach();
    close();
    if (upstream != null && Exceptions.isFatal(failure)) {
      clear();
      Exceptions.throwIfFatal(failure);
    }
    drop(failure);
  }

  private void drop(Throwable error) {
    try {
      Operators.onErrorDropped(error, context());
    } catch (Throwable fromTheHook) {
      Loggers.getLogger(Outlet.class).error("The hook for dropped errors threw", fromTheHook);
    }
  }
}
