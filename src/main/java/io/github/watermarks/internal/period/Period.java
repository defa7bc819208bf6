package io.github.watermarks.internal.period;

import static io.github.watermarks.internal.store.Stamps.NEVER;

import io.github.watermarks.internal.time.Instants;
import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.time.PeriodGrid;
import io.github.watermarks.internal.timeline.WindowState;
import java.time.Duration;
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

  /** The nanoseconds by which it lasted longer than its bounds say, since the clock was set. */
  long stretch;

  private final PeriodGrid.Bounds bounds;

  Period(PeriodGrid.Bounds bounds, Duration grace) {
    this.bounds = bounds;
    this.start = bounds.start();
    this.end = bounds.end();
    this.closesAt = Instants.plus(end, grace);
    this.origin =
        new Origin(
            start.getEpochSecond() * NANOS_PER_SECOND + start.getNano(), Origin.NO_CLOCK.clocks());
  }

  boolean includes(Instant time) {
    return bounds.includes(time);
  }

  boolean isClosedAt(Instant present) {
    return !present.isBefore(closesAt) && !closesAt.equals(Instant.MAX);
  }

  /** A time within it, in nanoseconds from the epoch. Those may wrap around, as the origin does. */
  long nanosOf(Instant time) {
    long seconds = Math.min(time.getEpochSecond() - start.getEpochSecond(), MOST_SECONDS);
    return origin.start() + seconds * NANOS_PER_SECOND + (time.getNano() - start.getNano());
  }

  /** Takes out its first window, and tells that how long it has lasted, which a rate is over. */
  ClosedWindow<K, R> takeFirst() {
    var entries = windows.entrySet().iterator();
    var first = entries.next();
    long length = Instants.nanosBetween(start, end);
    first.getValue().advance(origin.start() + (length == NEVER ? length : length + stretch));
    ClosedWindow<K, R> closed = new ClosedWindow<>(first.getKey(), start, end, first.getValue());
    entries.remove();
    return closed;
  }
}
