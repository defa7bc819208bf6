package io.github.watermarks.snapshot;

import io.github.watermarks.core.state.Accumulator;

/** A key from a snapshot, with its window and the clock's reading at its last element. */
public record SavedKey<K, T, R>(K key, Accumulator<T, R> window, long lastSeen) {}
