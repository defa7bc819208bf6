package io.github.watermarks.internal.time;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Cuts time into periods that follow each other with no gap. */
public abstract class PeriodGrid {
  /** A period, without its end. The first and the last are cut off where instants end. */
  public record Bounds(Instant start, Instant end) {
    public boolean includes(Instant time) {
      return !time.isBefore(start) && (time.isBefore(end) || end.equals(Instant.MAX));
    }

    /**
     * How far a time is after its start. From 63 years on, times are equal, so that they still
     * compare.
     */
    public long nanosInto(Instant time) {
      return Math.min(Instants.nanosBetween(start, time), 2_000_000_000_000_000_000L);
    }
  }

  /** All keys and flows share it, since most are in the same period. */
  private volatile @Nullable Bounds last;

  abstract Bounds find(Instant time);

  public abstract Duration usualLength();

  /** No period is longer. */
  public abstract Duration longest();

  public final Bounds around(Instant time) {
    Bounds known = last;
    if (known == null || !known.includes(time)) {
      known = find(time);
      last = known;
    }
    return known;
  }

  /** Periods of one length, counted from the epoch. */
  public static final class Even extends PeriodGrid {

    private final Duration length;

    public Even(Duration length) {
      this.length = length;
    }

    @Override
    Bounds find(Instant time) {
      Duration elapsed = Instants.sinceMultiple(time, length);
      boolean isFirst = elapsed.compareTo(Instants.between(Instant.MIN, time)) > 0;
      return new Bounds(
          isFirst ? Instant.MIN : time.minus(elapsed), Instants.plus(time, length.minus(elapsed)));
    }

    @Override
    public Duration usualLength() {
      return length;
    }

    @Override
    public Duration longest() {
      return length;
    }
  }
}
