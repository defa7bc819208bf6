package io.github.watermarks.flux;

import io.github.watermarks.core.state.Step;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.Fuseable.ConditionalSubscriber;
import reactor.core.publisher.Operators;

/**
 * Passes demand through, and asks for one more element whenever one gives no result.
 *
 * <p>{@code handle} would do the same, but it fuses, and it keeps its state after the flow ends.
 */
final class StepSubscriber<T, R> extends ElementSubscriber<T, R>
    implements ConditionalSubscriber<T>, Subscription {

  private final boolean filters;

  /** Null once the flow ends, to free the window. Cancellation may be seen late, as it can be. */
  private @Nullable Step<T, R> step;

  StepSubscriber(CoreSubscriber<? super R> actual, Step<T, R> step, boolean filters) {
    super(actual);
    this.step = step;
    this.filters = filters;
  }

  @Override
  void start() {
    actual.onSubscribe(this);
  }

  @Override
  public void onNext(T element) {
    if (!tryOnNext(element)) {
      upstream.request(1);
    }
  }

  @Override
  public boolean tryOnNext(T element) {
    Step<T, R> current = step;
    if (current == null) {
      onStray(element);
      return true;
    }
    R result;
    try {
      result = current.next(element, 0);
    } catch (Throwable failure) {
      return !onFailed(element, failure);
    }
    if (result == null) {
      if (filters) {
        Operators.onDiscard(element, currentContext());
      }
      return false;
    }
    actual.onNext(result);
    return true;
  }

  @Override
  void terminate(@Nullable Throwable error) {
    step = null;
    if (error == null) {
      actual.onComplete();
    } else {
      actual.onError(error);
    }
  }

  @Override
  boolean isCancelled() {
    return step == null && !done;
  }

  @Override
  public void request(long n) {
    upstream.request(n);
  }

  @Override
  public void cancel() {
    step = null;
    upstream.cancel();
  }
}
