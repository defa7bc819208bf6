package io.github.watermarks.core;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs one operator for each key.
 *
 * <p>Keys that can be forgotten are kept in the order of their last element, so the idle ones are
 * at the front, and each arrival forgets them in amortised O(1) with no timer.
 */
public final class KeyedStep<T, K, V, R> implements Step<T, R> {

  /**
   * How elements are split by key.
   *
   * @param forgetAfter the nanoseconds after which an idle key goes, or {@code Long.MAX_VALUE}
   */
  public record Keying<T, K>(
      Function<? super T, ? extends K> keyOf, Limit maxKeys, long forgetAfter) {

    public boolean forgets() {
      return forgetAfter != Timeline.NEVER;
    }
  }

  private static final class Slot<T, V> {
    final Step<? super T, ? extends V> step;
    long lastSeen;

    Slot(Step<? super T, ? extends V> step, long lastSeen) {
      this.step = step;
      this.lastSeen = lastSeen;
    }
  }

  private final Keying<T, K> keying;
  private final Recipe<? extends Step<? super T, ? extends V>> recipe;
  private final BiFunction<K, V, R> pairing;
  private final LongSupplier clock;

  /** What the windows read: one reading an element, so a key goes just as its window empties. */
  private final LongSupplier windowClock;

  private Map<K, Slot<T, V>> slots;
  private int mostKeys;
  private long now;

  public KeyedStep(
      Keying<T, K> keying,
      Recipe<? extends Step<? super T, ? extends V>> recipe,
      BiFunction<K, V, R> pairing,
      LongSupplier clock) {
    this.keying = keying;
    this.recipe = recipe;
    this.pairing = pairing;
    this.clock = clock;
    this.windowClock = keying.forgets() ? () -> now : clock;
    this.slots = keying.forgets() ? inOrderOfUse() : new HashMap<>();
    this.now = clock.getAsLong();
  }

  @Override
  public @Nullable R next(T element) {
    K key = requireNonNull(keying.keyOf().apply(element), "the key function returned null");
    if (keying.forgets()) {
      forgetIdleKeys();
    }
    Slot<T, V> slot = slots.get(key);
    V value;
    if (slot == null) {
      keying.maxKeys().check(slots.size() + 1);
      slot = new Slot<>(recipe.open(windowClock), now);
      // An element that fails must not leave its key behind.
      value = slot.step.next(element);
      slots.put(key, slot);
      mostKeys = Math.max(mostKeys, slots.size());
    } else {
      slot.lastSeen = now;
      value = slot.step.next(element);
    }
    return value == null ? null : pairing.apply(key, value);
  }

  private void forgetIdleKeys() {
    long reading = clock.getAsLong();
    if (Timeline.isAfter(reading, now)) {
      now = reading;
    }
    Iterator<Slot<T, V>> idlest = slots.values().iterator();
    while (idlest.hasNext() && now - idlest.next().lastSeen >= keying.forgetAfter()) {
      idlest.remove();
    }
    // A hash table never shrinks by itself.
    if (Capacity.isWasteful(mostKeys, slots.size())) {
      Map<K, Slot<T, V>> smaller = inOrderOfUse();
      smaller.putAll(slots);
      slots = smaller;
      mostKeys = slots.size();
    }
  }

  private static <K, V> Map<K, V> inOrderOfUse() {
    return new LinkedHashMap<>(16, 0.75f, true);
  }
}
