package io.github.watermarks.internal.time;

import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Cuts time into periods that follow each other with no gap. */
public interface PeriodGrid {
  /** A period, without its end. The first and the last are cut off where instants end. */
  record Bounds(Instant start, Instant end) {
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

  Bounds around(Instant time);

  Duration usualLength();

  /** No period is longer. */
  Duration longest();

  /** Periods of one length, counted from the epoch. */
  final class Even implements PeriodGrid {
    private final Duration length;

    /** All keys share it, since most are in the same period. */
    private volatile @Nullable Bounds last;

    public Even(Duration length) {
      this.length = length;
    }

    @Override
    public Bounds around(Instant time) {
      Bounds known = last;
      if (known == null || !known.includes(time)) {
        Duration elapsed = Instants.sinceMultiple(time, length);
        boolean isFirst = elapsed.compareTo(Instants.between(Instant.MIN, time)) > 0;
        known =
            new Bounds(
                isFirst ? Instant.MIN : time.minus(elapsed),
                Instants.plus(time, length.minus(elapsed)));
        last = known;
      }
      return known;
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
