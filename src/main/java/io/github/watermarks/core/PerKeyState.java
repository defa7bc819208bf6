package io.github.watermarks.core;

import static io.github.watermarks.core.store.Stamps.later;
import static java.util.Objects.requireNonNull;

import io.github.watermarks.core.state.OperatorState;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs one operator for each key.
 *
 * <p>Where keys can be forgotten or displaced, they are also linked in the order of their last
 * element. The silent ones are then at the front, and go in amortised O(1) with no timer.
 */
public final class PerKeyState<T, K, V, R> implements OperatorState<T, R> {

  private static final int NOT_WORTH_SHRINKING = 256;

  /** A key in the ring of keys by silence. */
  private static class Link<K, T, V> implements OperatorState<T, V> {
    final K key;
    final OperatorState<T, V> state;
    Link<K, T, V> older = this;
    Link<K, T, V> newer = this;

    Link(K key, OperatorState<T, V> state) {
      this.key = key;
      this.state = state;
    }

    long lastSeen() {
      return 0;
    }

    void see(long now) {}

    @Override
    public final @Nullable V next(T element, long now) {
      return state.next(element, now);
    }
  }

  /** Only a key that time can end pays for a time. */
  private static final class TimedLink<K, T, V> extends Link<K, T, V> {
    private long lastSeen;

    TimedLink(K key, OperatorState<T, V> state) {
      super(key, state);
    }

    @Override
    long lastSeen() {
      return lastSeen;
    }

    @Override
    void see(long now) {
      lastSeen = now;
    }
  }

  private final Function<? super T, ? extends K> keyOf;
  private final KeyRules rules;
  private final Supplier<? extends OperatorState<T, V>> operatorStates;
  private final BiFunction<K, V, R> pairing;
  private Map<K, OperatorState<T, V>> keys = new HashMap<>();
  private @Nullable Link<K, T, V> mostSilent;
  private int mostKeys;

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
    if (mostSilent != null && rules.forgets()) {
      // Time stands still while a clock runs backwards, so that the ring stays in order.
      now = later(now, mostSilent.older.lastSeen());
      forgetSilentKeys(now);
    }
    OperatorState<T, V> state = keys.get(key);
    V value = state == null ? firstOf(key, element, now) : state.next(element, now);
    if (state instanceof Link<?, T, V>) {
      touch(linkOf(state), now);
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
      if (state.window() != null) {
        admit(key, state, now);
      }
      throw failure;
    }
    admit(key, state, now);
    return value;
  }

  private void admit(K key, OperatorState<T, V> state, long now) {
    if (KeyRules.isBlank(state, now)) {
      return;
    }
    if (keys.size() == rules.maxKeys().max()
        && mostSilent != null
        && rules.givesWay(mostSilent.state, state)) {
      forget(mostSilent);
    }
    rules.maxKeys().check(keys.size() + 1L);
    state.markAsOneOfMany();
    if (rules.forgets() || rules.displaces()) {
      Link<K, T, V> link = rules.forgets() ? new TimedLink<>(key, state) : new Link<>(key, state);
      append(link, now);
      state = link;
    }
    keys.put(key, state);
    mostKeys = Math.max(mostKeys, keys.size());
  }

  private void forgetSilentKeys(long now) {
    while (mostSilent != null
        && rules.lifeLeft(mostSilent.state, mostSilent.lastSeen(), now) <= 0) {
      forget(mostSilent);
    }
    // A hash table never shrinks by itself.
    if (mostKeys > NOT_WORTH_SHRINKING && keys.size() < mostKeys / 4) {
      keys = new HashMap<>(keys);
      mostKeys = keys.size();
    }
  }

  private void forget(Link<K, T, V> link) {
    unlink(link);
    keys.remove(link.key);
  }

  private void touch(Link<K, T, V> link, long now) {
    unlink(link);
    append(link, now);
  }

  private void unlink(Link<K, T, V> link) {
    if (link == mostSilent) {
      mostSilent = link.newer == link ? null : link.newer;
    }
    link.older.newer = link.newer;
    link.newer.older = link.older;
  }

  private void append(Link<K, T, V> link, long now) {
    link.see(now);
    if (mostSilent == null) {
      mostSilent = link;
    } else {
      link.newer = mostSilent;
      link.older = mostSilent.older;
      link.older.newer = link;
      mostSilent.older = link;
    }
  }

  @SuppressWarnings("unchecked") // only admit makes links, each with one of our keys
  private Link<K, T, V> linkOf(OperatorState<T, V> state) {
    return (Link<K, T, V>) state;
  }
}
