package io.github.watermarks.internal.keys;

import static io.github.watermarks.internal.store.Stamps.NEVER;
import static io.github.watermarks.internal.store.Stamps.later;
import static java.util.Objects.requireNonNull;

import io.github.watermarks.Keyed;
import io.github.watermarks.internal.plan.FailedKey;
import io.github.watermarks.internal.time.HostClock;
import io.github.watermarks.internal.timeline.OperatorState;
import io.github.watermarks.internal.timeline.WindowState;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs one operator for each key, on one thread.
 *
 * @param <S> the state of a key's operator
 */
public final class PerKeyState<T, K, S extends OperatorState<T, V>, V>
    implements OperatorState<T, Keyed<K, V>> {
  /** Follows the result of each key. It has to see to the {@linkplain #review reviews}. */
  public interface Watcher<K, S, V> {
    /** After an element, and with null when the key has ended. */
    void onResult(K name, @Nullable V result);

    /** After the key's window has moved on. */
    void onTime(K name, S state);
  }

  /** A key that can end. The others are in the table as their bare state, which is smaller. */
  private final class OperatorKey extends Key<K> implements OperatorState<T, V> {
    private final S state;
    private long lastStore;

    OperatorKey(K name, S state, long now) {
      super(keys, name);
      this.state = state;
      this.lastStore = now;
    }

    @Override
    public @Nullable V next(T element, long now) {
      try {
        V value = state.next(element, now);
        WindowState<?, ?> window = state.window();
        lastStore = window != null && window.ignoredLast() ? lastStore : later(lastStore, now);
        return value;
      } finally {
        planReview(now);
      }
    }

    @Override
    protected void review(long now) {
      if (watcher != null) {
        requireNonNull(state.window()).advance(now);
      }
      planReview(now);
      if (watcher != null && isLive()) {
        watcher.onTime(name(), state);
      }
    }

    @Override
    protected <A> A withWindow(Function<WindowState<?, ?>, A> function) {
      return function.apply(requireNonNull(state.window()));
    }

    @Override
    protected void onEnd() {
      if (watcher != null) {
        watcher.onResult(name(), null);
      }
    }

    void planReview(long now) {
      long untilChange = watcher == null ? NEVER : requireNonNull(state.window()).untilChange(now);
      reviewIn(Math.min(lifeLeft(now), untilChange), now, true);
    }

    long lifeLeft(long now) {
      return lifeLeft(state.window(), lastStore, now);
    }
  }

  private final Function<? super T, ? extends K> keyOf;
  private final Supplier<S> operatorStates;
  private final @Nullable Watcher<K, S, V> watcher;
  private final KeyTable<K, OperatorState<T, V>> keys;
  private final boolean keysAreReviewed;

  public PerKeyState(
      Function<? super T, ? extends K> keyOf,
      KeyRules rules,
      HostClock clocks,
      Supplier<S> operatorStates,
      @Nullable Watcher<K, S, V> watcher) {
    this.keyOf = keyOf;
    this.operatorStates = operatorStates;
    this.watcher = watcher;
    this.keys = new KeyTable<>(rules, clocks);
    this.keysAreReviewed = rules.forgets() || rules.displaces() || watcher != null;
  }

  @Override
  public @Nullable Keyed<K, V> next(T element, long now) {
    K name = KeyRules.keyOf(element, keyOf);
    OperatorState<T, V> state = keysAreReviewed ? liveKey(name, now) : keys.get(name);
    V value;
    try {
      value = state == null ? firstOf(name, element, now) : state.next(element, now);
    } catch (RuntimeException failure) {
      throw FailedKey.addTo(failure, name);
    }
    if (watcher != null) {
      watcher.onResult(name, value);
    }
    return value == null ? null : new Keyed<>(name, value);
  }

  /** Reviews keys that are due, and returns how many. */
  public int review(long now, int most) {
    keys.followWallClock();
    return keys.review(now, most);
  }

  public OptionalLong nextReview() {
    return keys.nextReview();
  }

  private @Nullable OperatorState<T, V> liveKey(K name, long now) {
    keys.review(now, watcher == null ? Integer.MAX_VALUE : KeyTable.REVIEWS_IN_PASSING);
    OperatorState<T, V> state = keys.get(name);
    return state instanceof PerKeyState<?, ?, ?, ?>.OperatorKey key && key.lifeLeft(now) <= 0
        ? null
        : state;
  }

  /** An element that is refused leaves no key behind. One whose result fails has been stored. */
  private @Nullable V firstOf(K name, T element, long now) {
    S state = operatorStates.get();
    V value;
    try {
      value = state.next(element, now);
    } catch (RuntimeException failure) {
      if (state.mayHoldElements()) {
        admit(name, state, now);
      }
      throw failure;
    }
    admit(name, state, now);
    return value;
  }

  private void admit(K name, S state, long now) {
    WindowState<?, ?> window = state.window();
    if (!keysAreReviewed) {
      if (window == null || window.untilEmpty(now) > 0) {
        keys.addForGood(name, state);
      }
      return;
    }
    OperatorKey key = new OperatorKey(name, state, now);
    keys.claim(name, key);
    try {
      while (!key.admit(window, now)) {
        keys.makeRoomFor(key, now);
      }
      key.planReview(now);
    } finally {
      key.abandon();
    }
  }
}
