package io.github.watermarks.internal.snapshot;

import io.github.watermarks.internal.time.Clocks;

/** The time for which a {@link Saveable} has had no source. */
public final class Pause {
  private final Clocks clocks;
  private boolean isPaused;
  private long since;

  public Pause(Clocks clocks) {
    this.clocks = clocks;
  }

  public void begin() {
    beginAt(clocks.now());
  }

  public void beginAt(long now) {
    since = lastAttended(now);
    isPaused = true;
  }

  /** Returns how long it has lasted. */
  public long end() {
    long nanos = isPaused ? Math.max(0, clocks.now() - since) : 0;
    isPaused = false;
    return nanos;
  }

  /** The present, or else when the pause began. */
  public long lastAttended(long now) {
    return isPaused ? since : now;
  }
}
