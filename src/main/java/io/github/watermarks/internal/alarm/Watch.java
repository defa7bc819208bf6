package io.github.watermarks.internal.alarm;

import io.github.watermarks.internal.window.Limit;
import java.util.Collection;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * What an alarm watches for, in a source of {@code T}, and what it makes of its changes.
 *
 * @param expected the keys that have no result at first
 */
public record Watch<T, K, V, E>(
    Rule<? super V> rule,
    Function<T, K> keyOf,
    Function<T, Optional<V>> valueOf,
    Collection<K> expected,
    Limit maxKeys,
    BiFunction<K, Change<V>, E> events) {
  /** How many keys can be firing, about to, or not yet emitted. */
  public static final int MOST_KEYS = 1_000_000;
}
