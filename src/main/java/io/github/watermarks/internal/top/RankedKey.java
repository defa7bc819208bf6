package io.github.watermarks.internal.top;

import io.github.watermarks.internal.running.RunningKey;
import io.github.watermarks.internal.timeline.WindowState;
import org.jspecify.annotations.Nullable;

/** A key with its window and its place in a {@link Standings}. */
public final class RankedKey<K, T, R> extends RunningKey<K, T, R> {
  /** Null while it has none, and so no place. */
  @Nullable R result;

  /** Its index in the heap of the others, or -1 if it is a leader. */
  int place;

  RankedKey(K name, WindowState<T, R> window, long now) {
    super(name, window, now);
  }
}
