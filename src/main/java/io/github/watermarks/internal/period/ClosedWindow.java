package io.github.watermarks.internal.period;

import io.github.watermarks.internal.timeline.WindowState;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One key's window over a period that has closed. Its result is computed when it is wanted. A
 * period in which nothing was stored has no key and no window.
 */
public record ClosedWindow<K, R>(
    @Nullable K key, Instant start, Instant end, @Nullable WindowState<?, R> window) {
  public @Nullable R result() {
    return window == null ? null : window.result();
  }
}
