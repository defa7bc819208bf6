package io.github.watermarks.core;

import java.util.OptionalLong;
import java.util.function.LongSupplier;

/** The last {@code span} nanoseconds: a stamp is the clock's reading on arrival. */
final class ClockTimeline<T> extends TimedTimeline<T> {

  private final LongSupplier clock;
  private final long span;

  ClockTimeline(LongSupplier clock, long span, int minCount) {
    super(minCount);
    this.clock = clock;
    this.span = span;
    this.stamp = clock.getAsLong();
    this.horizon = stamp - span;
  }

  @Override
  boolean propose(T element) {
    readClock();
    return true;
  }

  @Override
  boolean advance() {
    readClock();
    expireQuorum();
    return true;
  }

  @Override
  OptionalLong nextExpiry(Aggregate<?, ?> aggregate) {
    long remaining = Math.min(aggregate.remaining(horizon), quorumRemaining());
    // A saturated span means "for ever", and needs no timer.
    return remaining == NEVER || span == NEVER
        ? OptionalLong.empty()
        : OptionalLong.of(stamp + remaining);
  }

  /** Time stands still while a clock runs backwards, so that stamps stay in order. */
  private void readClock() {
    long now = clock.getAsLong();
    if (isAfter(now, stamp)) {
      stamp = now;
      horizon = now - span;
    }
  }
}
