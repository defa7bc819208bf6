package io.github.watermarks.internal.time;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.internal.saving.ContentsReader;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The period that the wall clock is in, for whatever goes by arrival. When that clock is set, a
 * period lasts more or less than its bounds say. So the times within it are taken from the
 * monotonic clock.
 */
public final class PresentPeriod {

  private final PeriodGrid grid;
  private final WallTime wall;
  private final HostClock clocks;

  private PeriodGrid.@Nullable Bounds bounds;

  // On the monotonic clock: when the period began, and the last reading.
  private long began;
  private long moment;

  public PresentPeriod(PeriodGrid grid, WallTime wall, HostClock clocks) {
    this.grid = grid;
    this.wall = wall;
    this.clocks = clocks;
  }

  /** Reads the wall clock. It stays in its period until it is told to {@link #enter} another. */
  public WallTime.Move read() {
    WallTime.Move move = wall.read();
    if (move != WallTime.Move.NONE) {
      moment = clocks.momentOf(wall.millis());
    }
    return move;
  }

  public boolean hasBegun() {
    return bounds != null;
  }

  /** Whether the last reading is outside it, on either side. */
  public boolean isOver() {
    return bounds == null || !bounds.includes(wall.time());
  }

  /** Begins the period of the last reading. */
  public PeriodGrid.Bounds enter() {
    moment = clocks.momentOf(wall.millis());
    bounds = grid.around(wall.time());
    began = clocks.momentOf(bounds.start());
    return bounds;
  }

  /** Goes on in a period of which some nanoseconds had passed at the wall's restored time. */
  public void resume(PeriodGrid.Bounds period, long elapsed) {
    long reading = clocks.wallMillis();
    long away = Instants.nanosBetween(wall.time(), Instant.ofEpochMilli(reading));
    bounds = period;
    moment = clocks.momentOf(reading) - Math.min(Math.max(0, away), ContentsReader.LONGEST);
    began = moment - elapsed;
  }

  /** The nanoseconds of it that have passed by the last reading. */
  public long elapsed() {
    return elapsedAt(moment);
  }

  /** The same by a moment of the monotonic clock. */
  public long elapsedAt(long time) {
    return Math.max(0, time - began);
  }

  /** The nanoseconds until the wall clock reaches its end. */
  public long untilEnd() {
    return wall.until(requireNonNull(bounds).end());
  }
}
