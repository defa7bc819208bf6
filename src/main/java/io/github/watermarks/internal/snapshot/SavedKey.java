package io.github.watermarks.internal.snapshot;

import io.github.watermarks.internal.timeline.WindowState;

/** A key from a snapshot, with its window and the clock's reading at its last element. */
public record SavedKey<K, T, R>(K key, WindowState<T, R> window, long lastStore) {}
