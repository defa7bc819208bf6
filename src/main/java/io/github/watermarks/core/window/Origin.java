package io.github.watermarks.core.window;

import java.util.function.LongSupplier;

/**
 * What a new window knows of the flow or tracker that it belongs to. All keys share one.
 *
 * @param start the clock's reading when that began, in nanoseconds
 * @param wallMillis reads the wall clock
 */
public record Origin(long start, LongSupplier wallMillis) {

  /** For windows that follow no clock. */
  public static final Origin NO_CLOCK = new Origin(0, () -> 0);
}
