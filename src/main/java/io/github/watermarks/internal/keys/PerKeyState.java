package io.github.watermarks.internal.keys;

import static io.github.watermarks.internal.store.Stamps.NEVER;
import static io.github.watermarks.internal.store.Stamps.later;
import static java.util.Objects.requireNonNull;

import io.github.watermarks.Keyed;
import io.github.watermarks.internal.plan.FailedKey;
import io.github.watermarks.internal.snapshot.Pause;
import io.github.watermarks.internal.snapshot.RestoredOperator;
import io.github.watermarks.internal.snapshot.Saveable;
import io.github.watermarks.internal.snapshot.SnapshotReader;
import io.github.watermarks.internal.snapshot.SnapshotWriter;
import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.timeline.OperatorState;
import io.github.watermarks.internal.timeline.WindowState;
import java.util.OptionalLong;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Runs one operator for each key, on one thread. */
public final class PerKeyState<T, K, V> implements OperatorState<T, Keyed<K, V>>, Saveable {
  /** Follows the result of each key. It has to see to the {@linkplain #review reviews}. */
  public interface Watcher<K, V> {
    /** After an element, and with null when the key has ended. */
    void onResult(K name, @Nullable V result);

    /** After the key's window has moved on. */
    void onTime(K name, WindowState<?, V> window);

    /** Adds to what is saved of a key. */
    void save(SnapshotWriter out, K name, WindowState<?, V> window, long now);

    void load(SnapshotReader in, K name, WindowState<?, V> window, long age);
  }

  /** A key that can end. The others are in the table as their bare state, which is smaller. */
  private final class OperatorKey extends Key<K> implements OperatorState<T, V> {
    private final OperatorState<T, V> state;
    private long lastStore;

    OperatorKey(K name, OperatorState<T, V> state, long now) {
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
        watcher.onTime(name(), watched(state));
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
  private final Function<Origin, OperatorState<T, V>> states;
  private final Origin origin;
  private final Pause pause;
  private final @Nullable Watcher<K, V> watcher;
  private final KeyTable<K, OperatorState<T, V>> keys;
  private final boolean keysAreReviewed;

  public PerKeyState(
      Function<? super T, ? extends K> keyOf,
      KeyRules rules,
      Origin origin,
      Function<Origin, OperatorState<T, V>> states,
      @Nullable Watcher<K, V> watcher) {
    this.keyOf = keyOf;
    this.states = states;
    this.origin = origin;
    this.pause = new Pause(origin.clocks());
    this.watcher = watcher;
    this.keys = new KeyTable<>(rules, origin.clocks());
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

  public boolean has(K name) {
    return keys.get(name) != null;
  }

  @Override
  public void save(SnapshotWriter out) {
    long now = origin.clocks().now();
    keys.forEach(
        (name, entry) -> {
          OperatorKey key = keysAreReviewed ? asKey(entry) : null;
          OperatorState<T, V> state = key == null ? entry : key.state;
          out.flag(true);
          out.object(name);
          out.whole(key == null ? 0 : Math.max(0, pause.lastAttended(now) - key.lastStore));
          out.window(state, now);
          if (watcher != null) {
            watcher.save(out, name, watched(state), now);
          }
        });
    out.flag(false);
  }

  @Override
  public void load(SnapshotReader in, long age) {
    long now = origin.clocks().now();
    pause.beginAt(now);
    for (long count = 1; in.flag(); count++) {
      K name = in.typedObject();
      long lastStore = now - in.nanos();
      OperatorState<T, V> state = RestoredOperator.read(in, states, origin, now - age);
      in.require(keys.get(name) == null, "each key once");
      keys.rules().maxKeys().check(count);
      if (watcher != null) {
        watcher.load(in, name, watched(state), age);
      }
      if (keysAreReviewed) {
        OperatorKey key = new OperatorKey(name, state, lastStore);
        keys.claim(name, key);
        key.admitRestored();
        key.planReview(now);
      } else {
        keys.addForGood(name, state);
      }
    }
  }

  @Override
  public void pause() {
    pause.begin();
  }

  /** A key is not idle for want of a source. */
  @Override
  public void resume() {
    long nanos = pause.end();
    if (nanos > 0 && keys.rules().idle() != NEVER) {
      keys.forEach((name, entry) -> asKey(entry).lastStore += nanos);
    }
  }

  @SuppressWarnings("unchecked") // where keys are reviewed, each is one of these
  private OperatorKey asKey(OperatorState<T, V> entry) {
    return (OperatorKey) entry;
  }

  @SuppressWarnings("unchecked") // a watcher's operator gives the results of its window
  private WindowState<?, V> watched(OperatorState<T, V> state) {
    return (WindowState<?, V>) requireNonNull(state.window());
  }

  private @Nullable OperatorState<T, V> liveKey(K name, long now) {
    keys.review(now, watcher == null ? Integer.MAX_VALUE : KeyTable.REVIEWS_IN_PASSING);
    OperatorState<T, V> state = keys.get(name);
    return state instanceof PerKeyState<?, ?, ?>.OperatorKey key && key.lifeLeft(now) <= 0
        ? null
        : state;
  }

  /** An element that is refused leaves no key behind. One whose result fails has been stored. */
  private @Nullable V firstOf(K name, T element, long now) {
    OperatorState<T, V> state = states.apply(origin);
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

  private void admit(K name, OperatorState<T, V> state, long now) {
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
