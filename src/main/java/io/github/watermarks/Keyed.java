package io.github.watermarks;

/**
 * A result of {@link Watermarks#perKey} or a {@link KeyedTracker}, with the key that it belongs to.
 *
 * @param key the key
 * @param value the result for that key's window
 * @param <K> the type of key
 * @param <R> the type of result
 * @since 0.1.0
 */
public record Keyed<K, R>(K key, R value) {}
