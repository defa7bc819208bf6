package io.github.watermarks.internal.flux;

import io.github.watermarks.internal.timeline.OperatorState;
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
final class PacedSubscriber<T, R> extends ElementSubscriber<T, R>
    implements ConditionalSubscriber<T>, Subscription {

  private final boolean filters;

  /** Runs when the flow ends, before anybody hears of that. */
  private final Runnable onEnd;

  /** Null once the flow ends, to free the window. Cancellation may be seen late, as it can be. */
  private @Nullable OperatorState<T, R> state;

  PacedSubscriber(
      CoreSubscriber<? super R> actual,
      OperatorState<T, R> state,
      boolean filters,
      Runnable onEnd) {
    super(actual);
    this.state = state;
    this.filters = filters;
    this.onEnd = onEnd;
  }

  @Override
  protected void start() {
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
    OperatorState<T, R> current = state;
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
  protected void terminate(@Nullable Throwable error) {
    state = null;
    onEnd.run();
    if (error == null) {
      actual.onComplete();
    } else {
      actual.onError(error);
    }
  }

  @Override
  protected boolean isCancelled() {
    return state == null && !done;
  }

  @Override
  public void request(long n) {
    upstream.request(n);
  }

  @Override
  public void cancel() {
    state = null;
    onEnd.run();
    upstream.cancel();
  }
}
