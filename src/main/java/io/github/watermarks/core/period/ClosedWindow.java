package io.github.watermarks.core.period;

import io.github.watermarks.core.window.WindowState;
import java.time.Instant;

/** One key's window over a period that has closed. Its result is computed when it is wanted. */
public record ClosedWindow<K, R>(K key, Instant start, Instant end, WindowState<?, R> window) {}
