package io.github.watermarks.internal.tracker;

import io.github.watermarks.Keyed;
import io.github.watermarks.internal.keys.Key;
import io.github.watermarks.internal.keys.KeyTable;
import io.github.watermarks.internal.outlet.ResultOutlet;
import io.github.watermarks.internal.plan.FailedKey;
import io.github.watermarks.internal.timeline.WindowState;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One key of a tracker: it ties the key's life and its subscribers to a {@link LockedWindow}. */
final class KeyCell<K, T, R> extends Key<K> implements WindowOwner<T, R> {
  final LockedWindow<T, R> window;

  private final Subscribers<K, R, Keyed<K, T>> subscribers;

  KeyCell(
      KeyTable<K, ?> table,
      K name,
      Subscribers<K, R, Keyed<K, T>> subscribers,
      Function<WindowOwner<T, R>, LockedWindow<T, R>> windowOf) {
    super(table, name);
    this.subscribers = subscribers;
    this.window = windowOf.apply(this);
  }

  Optional<R> value() {
    try {
      return window.read();
    } catch (RuntimeException failure) {
      throw FailedKey.addTo(failure, name());
    }
  }

  /** Gives a new subscriber the result, and has the timer watch this key from now on. */
  void welcome(ResultOutlet<? super K, R, ?> outlet) {
    window.welcome(
        result -> outlet.offer(name(), result),
        failure -> outlet.offerFailure(FailedKey.addTo(failure, name())));
  }

  /** Runs {@link #end} or {@link #abandon} under the window's lock. */
  void locked(Consumer<Key<K>> ending) {
    window.visit(
        state -> {
          ending.accept(this);
          return true;
        });
  }

  @Override
  protected void review(long now) {
    window.refresh();
  }

  @Override
  protected <V> V withWindow(Function<WindowState<?, ?>, V> function) {
    return window.visit(function);
  }

  @Override
  protected void onEnd() {
    if (isWatched()) {
      offer(null);
    }
  }

  @Override
  public boolean accept(WindowState<?, ?> state, long now) {
    boolean admitted = admit(state, now);
    if (!admitted) {
      end();
    }
    return admitted;
  }

  @Override
  public void replaced() {
    admitRestored();
  }

  @Override
  public void refreshIn(long nanos, long now, boolean mayPostpone) {
    reviewIn(nanos, now, mayPostpone);
  }

  @Override
  public boolean isWatched() {
    return subscribers.watches(name());
  }

  @Override
  public void offerMark(T element) {
    if (subscribers.wantMarks()) {
      subscribers.offerMark(new Keyed<>(name(), element));
    }
  }

  @Override
  public void offer(@Nullable R result) {
    subscribers.offer(name(), result);
  }

  @Override
  public void offerFailure(Throwable failure) {
    subscribers.offerFailure(name(), FailedKey.addTo(failure, name()));
  }

  @Override
  public void deliver(boolean newMark) {
    subscribers.deliver(name(), newMark);
  }
}
