package io.github.watermarks.spring.internal.slices;

import io.github.watermarks.spring.internal.support.Spans;
import io.github.watermarks.spring.internal.support.Time;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * Some windows, each cut into twelve cells. Its times are nanoseconds on the monotonic clock,
 * counted as the wall clock did at the start, so that the cells of one run line up with those of
 * the next.
 */
public final class Grid {

  private static final long NANOS_PER_MILLI = 1_000_000;

  private final List<Duration> spans;
  private final long[] lengths;
  private final Time time;
  private final long offset;

  /** The shortest first. */
  public Grid(List<Duration> spans, Time time) {
    this.spans = spans;
    this.lengths = spans.stream().mapToLong(Duration::toNanos).toArray();
    this.time = time;
    this.offset = time.wall().toEpochMilli() * NANOS_PER_MILLI - time.nanos();
  }

  public List<Duration> spans() {
    return spans;
  }

  public long now() {
    return at(time.nanos());
  }

  /** For a reading of the monotonic clock. */
  public long at(long nanos) {
    return nanos + offset;
  }

  /** The last moment that is in the same cell as this one, in every window. */
  public long endOfSlice(long moment) {
    long end = Long.MAX_VALUE;
    for (int window = 0; window < lengths.length; window++) {
      end = Math.min(end, endOfCell(window, moment));
    }
    return end;
  }

  /**
   * The seconds that a window covers, but not from before {@code start}. A rate over less than one
   * would be noise.
   */
  public double seconds(int window, long start, long now) {
    long from = Math.floorDiv(now - lengths[window], step(window)) * step(window);
    return Math.max(now - Math.max(from, start), Math.min(lengths[window], 1_000_000_000)) / 1e9;
  }

  /**
   * Writes the wall clock, and returns the moment that it stands for. Later times are written as
   * ages.
   */
  public long writePresent(DataOutputStream out) throws IOException {
    out.writeLong(time.wall().toEpochMilli());
    return now();
  }

  /** The moment at which a file was written. */
  public long readPresent(ByteBuffer in) {
    return momentOf(in.getLong());
  }

  /** That of a time of the wall clock, or the present if the clock has gone back since. */
  public long momentOf(long wallMillis) {
    long age = Math.max(0, time.wall().toEpochMilli() - wallMillis);
    return now() - Math.min(TimeUnit.MILLISECONDS.toNanos(age), Long.MAX_VALUE / 4);
  }

  boolean holds(int window, long moment, long now) {
    return endOfCell(window, moment) > now - lengths[window];
  }

  boolean isHeld(long moment, long now) {
    for (int window = lengths.length - 1; window >= 0; window--) {
      if (holds(window, moment, now)) {
        return true;
      }
    }
    return false;
  }

  /** Whether no window will ever hold one of the two without the other. */
  boolean areAlike(long older, long newer, long now) {
    for (int window = 0; window < lengths.length; window++) {
      if (holds(window, newer, now) && endOfCell(window, older) != endOfCell(window, newer)) {
        return false;
      }
    }
    return true;
  }

  private long endOfCell(int window, long moment) {
    return moment + Math.floorMod(-moment, step(window));
  }

  private long step(int window) {
    return lengths[window] / Spans.SLICES;
  }
}
