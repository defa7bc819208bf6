package io.github.watermarks.internal.keys;

import static io.github.watermarks.internal.store.Stamps.later;
import static java.util.Objects.requireNonNull;

import io.github.watermarks.Keyed;
import io.github.watermarks.internal.plan.FailedKey;
import io.github.watermarks.internal.time.Clocks;
import io.github.watermarks.internal.timeline.OperatorState;
import io.github.watermarks.internal.timeline.WindowState;
import io.github.watermarks.internal.timeline.Windowed;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Runs one operator for each key, on one thread. */
public final class PerKeyState<T, K, V> implements OperatorState<T, Keyed<K, V>> {
  /** A key that can end. The others are in the table as their bare state, which is smaller. */
  private static final class OperatorKey<T, K, V> extends Key<K> implements OperatorState<T, V> {
    private final OperatorState<T, V> state;
    private long lastStore;

    OperatorKey(KeyTable<K, ?> table, K name, OperatorState<T, V> state, long now) {
      super(table, name);
      this.state = state;
      this.lastStore = now;
    }

    @Override
    public @Nullable V next(T element, long now) {
      V value = state.next(element, now);
      lastStore = later(lastStore, now);
      review(now);
      return value;
    }

    @Override
    protected void review(long now) {
      reviewIn(lifeLeft(now), now, true);
    }

    @Override
    protected <A> A withWindow(Function<WindowState<?, ?>, A> function) {
      return function.apply(requireNonNull(Windowed.windowOf(state)));
    }

    long lifeLeft(long now) {
      return lifeLeft(Windowed.windowOf(state), lastStore, now);
    }
  }

  private final Function<? super T, ? extends K> keyOf;
  private final Supplier<? extends OperatorState<T, V>> operatorStates;

  private final KeyTable<K, OperatorState<T, V>> keys;
  private final boolean keysEnd;

  public PerKeyState(
      Function<? super T, ? extends K> keyOf,
      KeyRules rules,
      Clocks clocks,
      Supplier<? extends OperatorState<T, V>> operatorStates) {
    this.keyOf = keyOf;
    this.operatorStates = operatorStates;

    this.keys = new KeyTable<>(rules, clocks);
    this.keysEnd = rules.forgets() || rules.displaces();
  }

  @Override
  public @Nullable Keyed<K, V> next(T element, long now) {
    K name = requireNonNull(keyOf.apply(element), "the key function returned null");
    OperatorState<T, V> state = keysEnd ? liveKey(name, now) : keys.get(name);
    V value;
    try {
      value = state == null ? firstOf(name, element, now) : state.next(element, now);
    } catch (RuntimeException failure) {
      throw FailedKey.addTo(failure, name);
    }
    return value == null ? null : new Keyed<>(name, value);
  }

  private @Nullable OperatorState<T, V> liveKey(K name, long now) {
    keys.review(now, Integer.MAX_VALUE);
    OperatorState<T, V> state = keys.get(name);
    return state instanceof OperatorKey<?, ?, ?> key && key.lifeLeft(now) <= 0 ? null : state;
  }

  /** An element that is refused leaves no key behind. One whose result fails has been stored. */
  private @Nullable V firstOf(K name, T element, long now) {
    OperatorState<T, V> state = operatorStates.get();
    V value;
    try {
      value = state.next(element, now);
    } catch (RuntimeException failure) {
      if (Windowed.mayHoldElements(state)) {
        admit(name, state, now);
      }
      throw failure;
    }
    admit(name, state, now);
    return value;
  }

  private void admit(K name, OperatorState<T, V> state, long now) {
    WindowState<?, ?> window = Windowed.windowOf(state);
    if (!keysEnd) {
      if (window == null || window.untilEmpty(now) > 0) {
        keys.addForGood(name, state);
      }
      return;
    }
    OperatorKey<T, K, V> key = new OperatorKey<>(keys, name, state, now);
    keys.claim(name, key);
    try {
      while (!key.admit(window, now)) {
        keys.makeRoomFor(key, now);
      }
      key.review(now);
    } finally {
      key.abandon();
    }
  }
}
