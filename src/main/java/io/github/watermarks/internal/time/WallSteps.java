package io.github.watermarks.internal.time;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

/** Notices when the wall clock is set, by holding it to the monotonic one. */
public final class WallSteps {
  /** The two clocks are not read at the same moment, and one counts only milliseconds. */
  private static final long TOLERANCE_NANOS = 20_000_000;

  private boolean started;
  private long skew;

  /** The nanoseconds by which it was set ahead, or back if negative, since the last call. */
  public long stepAt(long now, long wallMillis) {
    long step = MILLISECONDS.toNanos(wallMillis) - now - skew;
    if (started && Math.abs(step) < TOLERANCE_NANOS) {
      return 0;
    }
    skew += step;
    step = started ? step : 0;
    started = true;
    return step;
  }
}
