package io.github.watermarks.internal.running;

import io.github.watermarks.internal.plan.Plan;
import io.github.watermarks.internal.snapshot.SnapshotReader;
import io.github.watermarks.internal.snapshot.SnapshotWriter;
import io.github.watermarks.internal.time.HostClock;
import java.time.Instant;

/**
 * What time it is for each {@link RunningKey}. Keys are filed by <em>places</em> on one common
 * line.
 */
public abstract sealed class KeyTime permits HostTime, OwnTime {
  /**
   * Event time by key if the plan has timestamps and follows no clock, and otherwise the host's.
   */
  public static KeyTime of(Plan<?, ?> plan, HostClock clocks) {
    return plan.isInEventTime() ? new OwnTime(plan, clocks) : new HostTime(plan, clocks);
  }

  /** The time of a key that begins now. */
  public abstract long start();

  public abstract Instant dateOf(RunningKey<?, ?, ?> key, long time);

  abstract long placeOf(RunningKey<?, ?, ?> key, long time);

  abstract long timeAt(RunningKey<?, ?, ?> key, long place);

  /** Up to where keys are due, now that the timer has come. */
  abstract long reach();

  /** When the timer has to come for a key at this place, on the monotonic clock. */
  abstract long deadlineOf(long place);

  /** The time at which a step that is due is taken, by a key that is run on to {@code limit}. */
  abstract long momentOfStep(long due, long limit);

  abstract void moveWindow(RunningKey<?, ?, ?> key, long time);

  abstract long untilChange(RunningKey<?, ?, ?> key);

  void hold(boolean held) {}

  void save(SnapshotWriter out) {}

  void load(SnapshotReader in) {}
}
