package io.github.watermarks.internal.flux;

import io.github.watermarks.internal.outlet.Outlet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;

/** Asks its source for everything, and stores each element. The results leave by an outlet. */
final class LiveSubscriber<T, V> extends ElementSubscriber<T, V> {

  private final Outlet<V> outlet;

  // Both are null once the flow ends, to free the window.
  private volatile @Nullable Consumer<T> store;
  private @Nullable Runnable stopTimer;

  LiveSubscriber(
      CoreSubscriber<? super V> actual, Outlet<V> outlet, Consumer<T> store, Runnable stopTimer) {
    super(actual);
    this.outlet = outlet;
    this.store = store;
    this.stopTimer = stopTimer;
  }

  @Override
  protected void start() {
    outlet.open(upstream, this::detach);
    if (store != null) {
      upstream.request(Long.MAX_VALUE);
    }
  }

  @Override
  public void onNext(T element) {
    Consumer<T> current = store;
    if (current == null) {
      onStray(element);
      return;
    }
    try {
      current.accept(element);
    } catch (Throwable failure) {
      onFailed(element, failure);
    }
  }

  @Override
  protected void terminate(@Nullable Throwable error) {
    if (error == null) {
      outlet.complete();
    } else {
      outlet.fail(error);
    }
  }

  @Override
  protected boolean isCancelled() {
    return store == null && !done;
  }

  @Override
  @SuppressWarnings("rawtypes") // as Scannable declares it
  public @Nullable Object scanUnsafe(Attr key) {
    return key == Attr.PREFETCH ? Integer.MAX_VALUE : super.scanUnsafe(key);
  }

  private void detach() {
    store = null;
    if (stopTimer != null) {
      stopTimer.run();
      stopTimer = null;
    }
    if (!done) {
      upstream.cancel();
    }
  }
}
