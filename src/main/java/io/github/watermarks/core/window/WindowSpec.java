package io.github.watermarks.core.window;

import static io.github.watermarks.core.store.Stamps.NEVER;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.github.watermarks.core.state.Limit;
import io.github.watermarks.core.state.WindowState;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A window as the core sees it, shared by all that run it. Its arguments have been checked. */
public final class WindowSpec<T> {

  /** Up to here a gap, with its fraction of a second, surely fits a {@code long} of nanoseconds. */
  static final long SAFE_SECONDS = Long.MAX_VALUE / 1_000_000_000 - 1;

  final Extent<T> extent;
  final int minCount;

  /** Whether a stamp counts microseconds, since the window is too long for nanoseconds. */
  final boolean inMicros;

  /** The span in stamps. Together with the step it fits a {@code long}. */
  final long span;

  /** The resolution in stamps, or 0. */
  final long step;

  private final @Nullable Duration resolution;
  private final boolean sliced;
  private final boolean skipsNaN;
  private final Limit limit;
  private final int maxEntries;

  public WindowSpec(
      Extent<T> extent,
      @Nullable Duration resolution,
      boolean skipsNaN,
      int minCount,
      Limit maxRetained) {
    this.extent = extent;
    this.resolution = resolution;
    this.sliced = resolution != null || extent instanceof Extent.All;
    this.skipsNaN = skipsNaN;
    this.minCount = minCount;
    this.limit = size() > 0 ? new Limit(Integer.MAX_VALUE, maxRetained.exceeded()) : maxRetained;
    this.maxEntries = limit.max();
    Duration length = requireNonNullElse(extent.span(), Duration.ZERO);
    long stepSeconds = resolution == null ? 0 : Math.min(resolution.toSeconds(), SAFE_SECONDS) + 1;
    this.inMicros = isEventTime() && length.toSeconds() >= SAFE_SECONDS - stepSeconds;
    TimeUnit unit = inMicros ? MICROSECONDS : NANOSECONDS;
    this.step = resolution == null ? 0 : Math.max(1, Math.min(unit.convert(resolution), NEVER / 2));
    this.span = extent.span() == null ? size() : Math.min(unit.convert(length), NEVER - step);
  }

  public Extent<T> extent() {
    return extent;
  }

  public @Nullable Duration resolution() {
    return resolution;
  }

  public boolean skipsNaN() {
    return skipsNaN;
  }

  public int minCount() {
    return minCount;
  }

  /** How many entries the window may keep. */
  public Limit limit() {
    return limit;
  }

  /** Whether a window with this many entries can keep another. */
  public boolean hasRoom(int entries) {
    return entries < maxEntries;
  }

  /** The size of a count window, or 0 for a window with no size of its own. */
  public int size() {
    return extent instanceof Extent.Count<T> count ? count.size() : 0;
  }

  /** The distance from the horizon to the present, in stamps. */
  public long span() {
    return span;
  }

  /** Whether the elements with one stamp are kept as one entry. In {@code all()}, all have one. */
  public boolean isSliced() {
    return sliced;
  }

  /** Whether elements leave by a clock, with no other arriving. */
  public boolean isClocked() {
    return extent instanceof Extent.Time;
  }

  public boolean isEventTime() {
    return extent instanceof Extent.EventTime;
  }

  /** The nanoseconds of silence that surely empty the window, or {@code NEVER}. */
  public long emptyAfter() {
    return isClocked() ? span + step : NEVER;
  }

  /** A duration in stamps, which need not be whole. */
  public double toStamps(Duration duration) {
    return (duration.toSeconds() * 1e9 + duration.toNanosPart()) / (inMicros ? 1000 : 1);
  }

  /** Runs an empty statistic over this window. */
  public <E extends T, R> WindowState<E, R> open(StatisticState<E, R> statistic) {
    if (extent instanceof Extent.EventTime<T> events) {
      return new EventTimeline<>(this, events, statistic);
    }
    if (isClocked()) {
      return new ClockTimeline<>(this, statistic);
    }
    return size() > 0
        ? new CountTimeline<>(this, statistic)
        : new EndlessTimeline<>(this, statistic);
  }
}
