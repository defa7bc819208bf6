package io.github.watermarks.internal.time;

import static io.github.watermarks.internal.store.Stamps.NEVER;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.saving.ContentsWriter;
import java.time.Instant;

/**
 * The wall clock, as windows and periods go by it. It never moves back, unless it is set far back.
 * It stands still while it is held, and then lags until the elements that have waited catch up with
 * it.
 */
public final class WallTime {
  private final Clocks clocks;
  private Instant time = Instant.MIN;
  private boolean held;

  // In milliseconds.
  private long wall = Long.MIN_VALUE;
  private long highest = Long.MIN_VALUE;
  private long lag;

  public WallTime(Clocks clocks) {
    this.clocks = clocks;
  }

  /** What a reading has found. */
  public enum Move {
    NONE,
    ON,
    FAR_BACK
  }

  public Move read() {
    long before = wall;
    wall = clocks.wallMillis();
    if (wall == before) {
      return Move.NONE;
    }
    boolean isFarBack = HostClock.isFarBack(highest, wall);
    highest = isFarBack ? wall : Math.max(highest, wall);
    lag = isFarBack ? 0 : held ? Math.max(0, lag + wall - before) : lag;
    Instant reading = Instant.ofEpochMilli(wall - lag);
    time = isFarBack ? reading : Instants.latest(time, reading);
    return isFarBack ? Move.FAR_BACK : Move.ON;
  }

  /** As of the last reading, less any lag. */
  public Instant time() {
    return time;
  }

  /** The last reading itself. */
  public long millis() {
    return wall;
  }

  /** In milliseconds. */
  public long highest() {
    return highest;
  }

  /** Whether the next reading would be {@code FAR_BACK}. */
  public boolean hasGoneFarBack() {
    return HostClock.isFarBack(highest, clocks.wallMillis());
  }

  /** Goes on from the highest reading of an earlier run. */
  public void resumeAt(long millis) {
    highest = millis;
    time = Instant.ofEpochMilli(millis);
  }

  /** Takes effect as of the last reading. */
  public void hold(boolean holds) {
    held = holds;
  }

  /** Hears how far the elements have come, and returns whether that has shortened the lag. */
  public boolean catchUp(Instant newest, long graceNanos) {
    if (lag == 0) {
      return false;
    }
    long behind = Instants.nanosBetween(newest, Instant.ofEpochMilli(wall));
    lag = behind <= graceNanos ? 0 : Math.min(lag, NANOSECONDS.toMillis(behind) + 1);
    time = Instants.latest(time, Instant.ofEpochMilli(wall - lag));
    return true;
  }

  /** The nanoseconds until it reaches a time, or {@code NEVER} while it stands still. */
  public long until(Instant wanted) {
    return held ? NEVER : Instants.untilWallClock(clocks.wallMillis() - lag, wanted);
  }

  public void save(ContentsWriter out) {
    out.signed(highest);
    out.whole(lag);
    out.instant(time);
  }

  /** The next reading finds that the clock has moved. */
  public void load(ContentsReader in) {
    long limit = NEVER / 8;

    highest = in.signed(-limit, limit);
    lag = in.whole(0, limit);
    time = in.instant();
    in.require(Math.abs(time.getEpochSecond()) <= limit / 1000, "a time of the wall clock");
    wall = Long.MIN_VALUE;
  }
}
