package io.github.watermarks.core;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.time.Duration;
import java.time.Instant;
import java.util.function.Function;

/**
 * The last {@code span} of the elements' own timestamps.
 *
 * <p>Instants lie further apart than a {@code long} of nanoseconds reaches, so a stamp is relative:
 * the newest stamp moves on by the gap to each newer timestamp, but at most by the span, which
 * already evicts everything. A span of 292 years or more is counted in microseconds.
 */
final class EventTimeline<T> extends TimedTimeline<T> {

  private static final long NANOS_PER_SECOND = 1_000_000_000;

  /** Up to here a gap, with its fraction of a second, surely fits a {@code long} of nanoseconds. */
  private static final long SAFE_SECONDS = Long.MAX_VALUE / NANOS_PER_SECOND - 1;

  private final Function<? super T, Instant> timestamp;
  private final boolean inMicros;
  private final long span;

  private long newestStamp;
  // Before any Instant, by more than any span, so that the first element is the newest.
  private long newestSecond = 2 * Instant.MIN.getEpochSecond();
  private int newestNano;
  private long proposedSecond;
  private int proposedNano;

  EventTimeline(Duration span, Function<? super T, Instant> timestamp, int minCount) {
    super(minCount);
    this.timestamp = timestamp;
    this.inMicros = span.toSeconds() >= SAFE_SECONDS;
    this.span = (inMicros ? MICROSECONDS : NANOSECONDS).convert(span);
  }

  @Override
  boolean propose(T element) {
    Instant time = requireNonNull(timestamp.apply(element), "the timestamp function returned null");
    proposedSecond = time.getEpochSecond();
    proposedNano = time.getNano();
    long gap = gapFromNewest();
    if (gap <= -span) {
      return false;
    }
    stamp = newestStamp + Math.min(gap, span);
    horizon = (gap > 0 ? stamp : newestStamp) - span;
    return true;
  }

  @Override
  void commit() {
    if (isAfter(stamp, newestStamp)) {
      newestStamp = stamp;
      newestSecond = proposedSecond;
      newestNano = proposedNano;
    }
    super.commit();
  }

  /** The signed distance from the newest timestamp to the proposed one, saturated. */
  private long gapFromNewest() {
    long seconds = proposedSecond - newestSecond;
    if (inMicros) {
      return MICROSECONDS.convert(
          Duration.ofSeconds(seconds, 1000L * (proposedNano / 1000 - newestNano / 1000)));
    }
    if (Math.abs(seconds) > SAFE_SECONDS) {
      return seconds > 0 ? Long.MAX_VALUE : -Long.MAX_VALUE;
    }
    return seconds * NANOS_PER_SECOND + (proposedNano - newestNano);
  }
}
