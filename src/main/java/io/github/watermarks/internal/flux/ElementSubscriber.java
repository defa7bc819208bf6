package io.github.watermarks.internal.flux;

import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.Scannable;
import reactor.core.publisher.Operators;
import reactor.util.context.Context;

/** The upstream side of an operator: its context, and Reactor's hooks for stray elements. */
abstract class ElementSubscriber<T, R> implements CoreSubscriber<T>, Scannable {

  protected final CoreSubscriber<? super R> actual;
  private final Context context;
  protected boolean done;

  @SuppressWarnings("NullAway.Init") // onSubscribe comes before every other signal
  protected Subscription upstream;

  protected ElementSubscriber(CoreSubscriber<? super R> actual) {
    this.actual = actual;
    this.context = actual.currentContext();
  }

  /** Called once, with {@link #upstream} set. */
  protected abstract void start();

  /** Called at most once, with null for completion. */
  protected abstract void terminate(@Nullable Throwable error);

  protected abstract boolean isCancelled();

  @Override
  public final Context currentContext() {
    return context;
  }

  @Override
  public final void onSubscribe(Subscription subscription) {
    if (Operators.validate(upstream, subscription)) {
      upstream = subscription;
      start();
    }
  }

  @Override
  public final void onError(Throwable error) {
    if (done) {
      Operators.onErrorDropped(error, currentContext());
      return;
    }
    done = true;
    terminate(error);
  }

  @Override
  public final void onComplete() {
    if (!done) {
      done = true;
      terminate(null);
    }
  }

  /** Deals with an element that arrives after the flow has ended or was cancelled. */
  protected final void onStray(T element) {
    if (done) {
      Operators.onNextDropped(element, currentContext());
    } else {
      Operators.onDiscard(element, currentContext());
    }
  }

  /** Deals with an element that failed, and returns whether {@code onErrorContinue} goes on. */
  protected final boolean onFailed(T element, Throwable failure) {
    Throwable error = Operators.onNextError(element, failure, currentContext(), upstream);
    if (error != null) {
      onError(error);
    }
    Operators.onDiscard(element, currentContext());
    return error == null;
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
      return isCancelled();
    }
    if (key == Attr.RUN_STYLE) {
      return Attr.RunStyle.SYNC;
    }
    return key == Attr.TERMINATED ? done : null;
  }
}
