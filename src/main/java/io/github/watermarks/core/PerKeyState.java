package io.github.watermarks.core;

import static io.github.watermarks.core.store.Stamps.later;
import static java.util.Objects.requireNonNull;

import io.github.watermarks.core.store.DeadlineHeap;
import io.github.watermarks.core.store.ShrinkRule;
import io.github.watermarks.core.store.Stamps;
import io.github.watermarks.core.window.OperatorState;
import io.github.watermarks.core.window.WindowState;
import io.github.watermarks.core.window.Windowed;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs one operator for each key.
 *
 * <p>Where time can end a key, each is also in a heap, by when it may be due. An element leaves its
 * entry alone, so that may be early, and is corrected when it comes first. A busy key thus costs
 * one move for each of its lifetimes.
 *
 * <p>Where a key can be displaced, the map is in the order of the keys' last elements.
 */
public final class PerKeyState<T, K, V, R> implements OperatorState<T, R> {

  /** A key that time can end. The others are in the map as their bare state, which saves memory. */
  private final class Expiring extends DeadlineHeap.Entry implements OperatorState<T, V>, Windowed {
    private final K key;
    private final OperatorState<T, V> state;
    private long lastSeen;

    Expiring(K key, OperatorState<T, V> state, long now) {
      this.key = key;
      this.state = state;
      this.lastSeen = now;
    }

    @Override
    public @Nullable V next(T element, long now) {
      V value = state.next(element, now);
      lastSeen = later(lastSeen, now);
      return value;
    }

    @Override
    public @Nullable WindowState<?, ?> window() {
      return Windowed.windowOf(state);
    }

    long lifeLeft(long now) {
      return rules.lifeLeft(window(), lastSeen, now);
    }
  }

  private final Function<? super T, ? extends K> keyOf;
  private final KeyRules rules;
  private final Supplier<? extends OperatorState<T, V>> operatorStates;
  private final BiFunction<K, V, R> pairing;

  private final DeadlineHeap<Expiring> reviews = new DeadlineHeap<>();
  private final ShrinkRule shrinking = new ShrinkRule();
  private Map<K, OperatorState<T, V>> keys;

  public PerKeyState(
      Function<? super T, ? extends K> keyOf,
      KeyRules rules,
      Supplier<? extends OperatorState<T, V>> operatorStates,
      BiFunction<K, V, R> pairing) {
    this.keyOf = keyOf;
    this.rules = rules;
    this.operatorStates = operatorStates;
    this.pairing = pairing;
    this.keys = mapOf(Map.of());
  }

  @Override
  public @Nullable R next(T element, long now) {
    K key = requireNonNull(keyOf.apply(element), "the key function returned null");
    if (rules.forgets()) {
      forgetDueKeys(now);
    }
    OperatorState<T, V> state = keys.get(key);
    V value;
    try {
      value = state == null ? firstOf(key, element, now) : state.next(element, now);
    } catch (RuntimeException failure) {
      throw FailedKey.addTo(failure, key);
    }
    if (state != null && rules.displaces()) {
      // A map in access order would also move the key of an element that fails.
      keys.remove(key);
      keys.put(key, state);
    }
    return value == null ? null : pairing.apply(key, value);
  }

  /** An element that is refused leaves no key behind. One whose result fails has been stored. */
  private @Nullable V firstOf(K key, T element, long now) {
    OperatorState<T, V> state = operatorStates.get();
    V value;
    try {
      value = state.next(element, now);
    } catch (RuntimeException failure) {
      if (Windowed.windowOf(state) != null) {
        admit(key, state, now);
      }
      throw failure;
    }
    admit(key, state, now);
    return value;
  }

  private void admit(K key, OperatorState<T, V> state, long now) {
    WindowState<?, ?> window = Windowed.windowOf(state);
    if (window != null && window.untilEmpty(now) <= 0) {
      return;
    }
    if (keys.size() == rules.maxKeys().max() && rules.displaces()) {
      displaceFor(state);
    }
    rules.maxKeys().check(keys.size() + 1L);
    keys.put(key, rules.forgets() ? expiring(key, state, now) : state);
  }

  private Expiring expiring(K key, OperatorState<T, V> state, long now) {
    Expiring expiring = new Expiring(key, state, now);
    reviews.put(expiring, Stamps.deadline(now, expiring.lifeLeft(now)), 0);
    return expiring;
  }

  private void forgetDueKeys(long now) {
    for (var due = reviews.first(); due != null && due.isDueBy(now); due = reviews.first()) {
      long left = due.lifeLeft(now);
      if (left <= 0) {
        forget(due.key);
      } else {
        reviews.put(due, Stamps.deadline(now, left), 0);
      }
    }
  }

  /** Forgets the key that has been silent longest, if it is far enough behind. */
  private void displaceFor(OperatorState<T, V> newcomer) {
    var first = keys.entrySet().iterator().next();
    if (rules.givesWay(endsOf(first.getValue()), endsOf(newcomer))) {
      forget(first.getKey());
    }
  }

  private static List<Optional<Instant>> endsOf(OperatorState<?, ?> state) {
    return KeyRules.endsOf(requireNonNull(Windowed.windowOf(state)));
  }

  private void forget(K key) {
    if (keys.remove(key) instanceof DeadlineHeap.Entry review) {
      reviews.remove(review);
    }
    if (shrinking.isDueAt(keys.size())) {
      keys = mapOf(keys);
    }
  }

  private Map<K, OperatorState<T, V>> mapOf(Map<K, OperatorState<T, V>> contents) {
    return rules.displaces() ? new LinkedHashMap<>(contents) : new HashMap<>(contents);
  }
}
