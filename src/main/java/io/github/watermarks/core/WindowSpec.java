package io.github.watermarks.core;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.function.LongSupplier;

/** A window as the core sees it. Its arguments have been checked. */
public record WindowSpec<T>(Extent<T> extent, int minCount, Limit maxRetained) {

  /** Whether elements stay for good. */
  public boolean isEndless() {
    return extent instanceof Extent.All;
  }

  /** Whether elements leave by a clock, with no other arriving. */
  public boolean isClocked() {
    return extent instanceof Extent.Time;
  }

  /** The nanoseconds of silence that empty the window, or {@code Long.MAX_VALUE} if none do. */
  public long emptyAfter() {
    return extent instanceof Extent.Time<T> time
        ? NANOSECONDS.convert(time.span())
        : Long.MAX_VALUE;
  }

  /** The size of a count window, or 0 for a window with no size of its own. */
  int size() {
    return extent instanceof Extent.Count<T> count ? count.size() : 0;
  }

  Timeline<T> timeline(LongSupplier clock) {
    if (extent instanceof Extent.Count<T> count) {
      return new CountTimeline<>(count.size(), minCount);
    }
    if (isClocked()) {
      return new ClockTimeline<>(clock, emptyAfter(), minCount);
    }
    if (extent instanceof Extent.EventTime<T> events) {
      return new EventTimeline<>(events.span(), events.timestamp(), minCount);
    }
    // No stream reaches this many elements.
    return new CountTimeline<>(Long.MAX_VALUE, minCount);
  }
}
