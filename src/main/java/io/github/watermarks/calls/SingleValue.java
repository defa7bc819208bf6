package io.github.watermarks.calls;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.Scannable;
import reactor.core.publisher.Operators;

/**
 * Holds one value until it is requested. That is emitted or discarded, exactly once, which
 * Reactor's {@code MonoSubscriber} does not promise in a race with a cancel.
 */
class SingleValue<T> implements Subscription, Scannable {
  final CoreSubscriber<? super T> actual;

  @GuardedBy("this")
  private @Nullable T waiting;

  @GuardedBy("this")
  private boolean requested;

  @GuardedBy("this")
  private boolean cancelled;

  SingleValue(CoreSubscriber<? super T> actual) {
    this.actual = actual;
  }

  /** At most once. */
  final void complete(T value) {
    synchronized (this) {
      waiting = value;
    }
    drain();
  }

  @Override
  public final void request(long n) {
    if (Operators.validate(n)) {
      synchronized (this) {
        requested = true;
      }
      drain();
    }
  }

  @Override
  public void cancel() {
    synchronized (this) {
      cancelled = true;
    }
    drain();
  }

  @Override
  @SuppressWarnings("rawtypes") // as Scannable declares it
  public synchronized @Nullable Object scanUnsafe(Attr key) {
    if (key == Attr.CANCELLED) {
      return cancelled;
    }
    return key == Attr.ACTUAL ? actual : null;
  }

  private void drain() {
    T value;
    boolean wanted;
    synchronized (this) {
      value = waiting;
      if (value == null || !(requested || cancelled)) {
        return;
      }
      waiting = null;
      wanted = !cancelled;
    }
    if (wanted) {
      actual.onNext(value);
      actual.onComplete();
    } else {
      Operators.onDiscard(value, actual.currentContext());
    }
  }
}
