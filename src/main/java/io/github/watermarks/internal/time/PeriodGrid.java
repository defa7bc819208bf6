package io.github.watermarks.internal.time;

import java.time.Duration;
import java.time.Instant;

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
  record Even(Duration usualLength) implements PeriodGrid {
    @Override
    public Bounds around(Instant time) {
      Duration elapsed = Instants.sinceMultiple(time, usualLength);
      boolean isFirst = elapsed.compareTo(Instants.between(Instant.MIN, time)) > 0;
      return new Bounds(
          isFirst ? Instant.MIN : time.minus(elapsed),
          Instants.plus(time, usualLength.minus(elapsed)));
    }

    @Override
    public Duration longest() {
      return usualLength;
    }
  }
}
