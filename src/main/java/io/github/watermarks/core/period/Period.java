package io.github.watermarks.core.period;

import io.github.watermarks.core.window.Origin;
import io.github.watermarks.core.window.WindowState;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;

/** One period, with a window for each key that has had an element in it. */
final class Period<K, T, R> {

  private static final long NANOS_PER_SECOND = 1_000_000_000;

  /** About 63 years, which keeps stamps comparable. Further into a period, times are equal. */
  private static final long MOST_SECONDS = 2_000_000_000;

  final Instant start;
  final Instant end;
  final Instant closesAt;
  final Origin origin;

  /** In the order of their first elements. */
  final Map<K, WindowState<T, R>> windows = new LinkedHashMap<>(2);

  /** How many of its keys have no later period open. */
  int lastOfKeys;

  Period(Instant start, Instant end, Instant closesAt) {
    this.start = start;
    this.end = end;
    this.closesAt = closesAt;
    this.origin =
        new Origin(
            start.getEpochSecond() * NANOS_PER_SECOND + start.getNano(), Origin.NO_CLOCK.clocks());
  }

  boolean includes(Instant time) {
    return !time.isBefore(start) && (time.isBefore(end) || end.equals(Instant.MAX));
  }

  boolean isClosedAt(Instant present) {
    return !present.isBefore(closesAt) && !closesAt.equals(Instant.MAX);
  }

  /** A time within it, in nanoseconds from the epoch. Those may wrap around, as the origin does. */
  long nanosOf(Instant time) {
    long seconds = Math.min(time.getEpochSecond() - start.getEpochSecond(), MOST_SECONDS);
    return origin.start() + seconds * NANOS_PER_SECOND + (time.getNano() - start.getNano());
  }
}
