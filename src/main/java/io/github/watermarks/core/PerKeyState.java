package io.github.watermarks.core;

import static io.github.watermarks.core.store.Stamps.later;
import static java.util.Objects.requireNonNull;

import io.github.watermarks.core.store.DeadlineHeap;
import io.github.watermarks.core.store.Stamps;
import io.github.watermarks.core.window.OperatorState;
import io.github.watermarks.core.window.WindowState;
import io.github.watermarks.core.window.Windowed;
import java.time.Instant;
import java.util.HashMap;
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
 * <p>Where keys can be forgotten or displaced, each is also in a heap: by when it may be due, or by
 * its last element. An element leaves those entries alone, so they may be early, and are corrected
 * when they come first. A busy key thus costs one move for each of its lifetimes.
 */
public final class PerKeyState<T, K, V, R> implements OperatorState<T, R> {

  private static final int NOT_WORTH_SHRINKING = 256;

  /** A key that can end. The others are in the map as their bare state, which saves memory. */
  private final class Mortal implements OperatorState<T, V> {
    final K key;
    final OperatorState<T, V> state;
    long lastSeen;
    long lastElement;
    DeadlineHeap.@Nullable Entry<Mortal> review;
    DeadlineHeap.@Nullable Entry<Mortal> rank;

    Mortal(K key, OperatorState<T, V> state, long now) {
      this.key = key;
      this.state = state;
      this.lastSeen = now;
      this.lastElement = ++elements;
    }

    @Override
    public @Nullable V next(T element, long now) {
      V value = state.next(element, now);
      lastSeen = later(lastSeen, now);
      lastElement = ++elements;
      return value;
    }

    long lifeLeft(long now) {
      return rules.lifeLeft(Windowed.windowOf(state), lastSeen, now);
    }
  }

  private final Function<? super T, ? extends K> keyOf;
  private final KeyRules rules;
  private final Supplier<? extends OperatorState<T, V>> operatorStates;
  private final BiFunction<K, V, R> pairing;

  private final DeadlineHeap<Mortal> reviews = new DeadlineHeap<>();
  private final DeadlineHeap<Mortal> bySilence = new DeadlineHeap<>();
  private Map<K, OperatorState<T, V>> keys = new HashMap<>();
  private int mostKeys;
  private long elements;

  public PerKeyState(
      Function<? super T, ? extends K> keyOf,
      KeyRules rules,
      Supplier<? extends OperatorState<T, V>> operatorStates,
      BiFunction<K, V, R> pairing) {
    this.keyOf = keyOf;
    this.rules = rules;
    this.operatorStates = operatorStates;
    this.pairing = pairing;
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
    keys.put(key, rules.forgets() || rules.displaces() ? mortal(key, state, now) : state);
    mostKeys = Math.max(mostKeys, keys.size());
  }

  private Mortal mortal(K key, OperatorState<T, V> state, long now) {
    Mortal mortal = new Mortal(key, state, now);
    if (rules.forgets()) {
      mortal.review = new DeadlineHeap.Entry<>(mortal);
      reviews.put(mortal.review, Stamps.deadline(now, mortal.lifeLeft(now)), 0);
    }
    if (rules.displaces()) {
      mortal.rank = new DeadlineHeap.Entry<>(mortal);
      bySilence.put(mortal.rank, mortal.lastElement, 0);
    }
    return mortal;
  }

  private void forgetDueKeys(long now) {
    for (var due = reviews.first(); due != null && due.isDueBy(now); due = reviews.first()) {
      long left = due.item().lifeLeft(now);
      if (left <= 0) {
        forget(due.item());
      } else {
        reviews.put(due, Stamps.deadline(now, left), 0);
      }
    }
    // A hash table never shrinks by itself.
    if (mostKeys > NOT_WORTH_SHRINKING && keys.size() < mostKeys / 4) {
      keys = new HashMap<>(keys);
      mostKeys = keys.size();
    }
  }

  /** Forgets the key that has been silent longest, if it is far enough behind. */
  private void displaceFor(OperatorState<T, V> newcomer) {
    var first = requireNonNull(bySilence.first());
    while (bySilence.put(first, first.item().lastElement, 0)) {
      first = requireNonNull(bySilence.first());
    }
    if (rules.givesWay(endsOf(first.item().state), endsOf(newcomer))) {
      forget(first.item());
    }
  }

  private static List<Optional<Instant>> endsOf(OperatorState<?, ?> state) {
    return KeyRules.endsOf(requireNonNull(Windowed.windowOf(state)));
  }

  private void forget(Mortal mortal) {
    reviews.remove(mortal.review);
    bySilence.remove(mortal.rank);
    keys.remove(mortal.key);
  }
}
