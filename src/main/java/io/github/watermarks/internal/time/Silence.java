package io.github.watermarks.internal.time;

import io.github.watermarks.internal.store.Stamps;

/** How long a source that has been asked has given nothing. */
public final class Silence {
  private final Clocks clocks;
  private boolean held;
  private long nanos;
  private long lastReading;

  /**
   * Whether nobody has asked since the last element, so that more are likely to be on their way.
   */
  private boolean isFlowing;

  public Silence(Clocks clocks) {
    this.clocks = clocks;
    this.lastReading = clocks.now();
  }

  /** An element has come. */
  public void end() {
    nanos = 0;
    lastReading = clocks.now();
    isFlowing = true;
  }

  public void hold(boolean holds) {
    count();
    held = holds;
  }

  public long nanos() {
    count();
    isFlowing = false;
    return nanos;
  }

  public boolean isHeld() {
    return held;
  }

  /** Goes on from a silence that was saved. */
  public void restore(long saved) {
    count();
    nanos = saved;
  }

  /**
   * When it will have lasted so long, on the monotonic clock. In a replay each element brings that
   * nearer. So while elements flow this is {@code soon} at the latest, and no timer has to move.
   */
  public long momentOf(long wanted, long soon) {
    return Stamps.deadline(
        lastReading, Math.max(0, (isFlowing ? Math.min(wanted, soon) : wanted) - nanos));
  }

  private void count() {
    long now = clocks.now();
    nanos += held ? 0 : Math.max(0, now - lastReading);
    lastReading = now;
  }
}
