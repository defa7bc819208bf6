package io.github.watermarks.snapshot;

import io.github.watermarks.core.window.WindowState;

/** A key from a snapshot, with its window and the clock's reading at its last element. */
public record SavedKey<K, T, R>(K key, WindowState<T, R> window, long lastStore) {}
