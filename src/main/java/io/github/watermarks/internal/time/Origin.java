package io.github.watermarks.internal.time;

/**
 * What a new window knows of the flow or tracker that it belongs to. All keys share one.
 *
 * @param start the monotonic clock's reading when that began
 * @param isGeneral whether a window is to be loaded, and so must take no special path
 */
public record Origin(long start, HostClock clocks, boolean isGeneral) {
  /** For windows that follow no clock. */
  public static final Origin NO_CLOCK = new Origin(0, new HostClock(new Clocks.Manual()));

  public Origin(long start, HostClock clocks) {
    this(start, clocks, false);
  }

  public Origin general() {
    return new Origin(start, clocks, true);
  }
}
