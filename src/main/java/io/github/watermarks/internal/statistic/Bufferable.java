package io.github.watermarks.internal.statistic;

import org.jspecify.annotations.Nullable;

/** A window or statistic that can take some elements on the side, and add them later. */
public interface Bufferable<T> {

  /**
   * Opens a buffer, or returns null if elements have to come one by one just now. Nothing else may
   * happen to the window until all its buffers are drained.
   *
   * @param deadline the latest that the buffer's own deadline may be
   */
  default @Nullable WriteBuffer<T> openBuffer(long deadline) {
    return null;
  }
}
