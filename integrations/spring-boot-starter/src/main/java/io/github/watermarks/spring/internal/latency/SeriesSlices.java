package io.github.watermarks.spring.internal.latency;

import io.github.watermarks.Distribution;
import io.github.watermarks.spring.internal.series.Outcome;
import io.github.watermarks.spring.internal.series.SeriesId;
import io.github.watermarks.spring.internal.series.WindowFigures;
import io.github.watermarks.spring.internal.slices.Grid;
import io.github.watermarks.spring.internal.slices.Slices;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The latencies of one series. A request goes into a buffer, which joins its slice when it is full
 * or is read.
 */
final class SeriesSlices {

  private static final int LONGEST_BUFFER = 256;
  private static final double[] NO_BUFFER = {};

  /** What is saved of it. */
  record Contents(List<Slices.Slice<WindowFigures>> slices, List<Carried> carried) {}

  final SeriesId id;
  private final Grid grid;
  private final double relativeError;

  // All are guarded by this.
  private final Slices<WindowFigures> slices;
  private final List<Carried> carried = new ArrayList<>(0);
  private double[] buffer = NO_BUFFER;
  private int buffered;
  private int errors;
  private int cancelled;
  private long bufferBegan;
  private long bufferEnds;
  private boolean hasGone;

  SeriesSlices(SeriesId id, Grid grid, double relativeError) {
    this.id = id;
    this.grid = grid;
    this.relativeError = relativeError;
    this.slices = new Slices<>(grid, WindowFigures::merge);
  }

  /** Returns false if it has given up its place meanwhile. */
  synchronized boolean record(double millis, Outcome outcome, long now) {
    if (hasGone) {
      return false;
    }
    if (buffered == LONGEST_BUFFER || now > bufferEnds) {
      flush();
    }
    if (buffered == 0) {
      bufferBegan = now;
      bufferEnds = grid.endOfSlice(now);
    }
    if (buffered == buffer.length) {
      buffer = Arrays.copyOf(buffer, Math.max(4, 2 * buffered));
    }
    buffer[buffered++] = millis;
    errors += outcome == Outcome.ERROR ? 1 : 0;
    cancelled += outcome == Outcome.CANCELLED ? 1 : 0;
    return true;
  }

  /** The same. */
  synchronized boolean add(Contents more) {
    more.slices().forEach(slice -> slices.add(slice.moment(), slice.value()));
    carried.addAll(more.carried());
    return !hasGone;
  }

  /** The figures have no rate yet. */
  synchronized Map<Duration, WindowFigures> readAll(long now) {
    flush();
    Map<Duration, WindowFigures> windows = slices.readAll(now);
    for (Carried each : carried) {
      each.at(now)
          .filter(figures -> grid.spans().contains(each.span()))
          .ifPresent(figures -> windows.merge(each.span(), figures, WindowFigures::merge));
    }
    return windows;
  }

  synchronized Optional<WindowFigures> read(int window, long now) {
    flush();
    Stream<WindowFigures> earlier =
        carried.stream()
            .filter(each -> each.span().equals(grid.spans().get(window)))
            .flatMap(each -> each.at(now).stream());
    return Stream.concat(slices.read(window, now).stream(), earlier).reduce(WindowFigures::merge);
  }

  synchronized Contents contents(long now) {
    flush();
    return new Contents(slices.held(now), List.copyOf(carried));
  }

  /** Gives up its place if no window holds anything, and tells whether it has. */
  synchronized boolean leaveIfEmpty(long now) {
    if (now > bufferEnds) {
      flush();
    }
    carried.removeIf(each -> each.at(now).isEmpty());
    hasGone = buffered == 0 && carried.isEmpty() && slices.isEmpty(now);
    return hasGone;
  }

  private void flush() {
    if (buffered > 0) {
      slices.add(
          bufferBegan,
          new WindowFigures(
              Distribution.of(relativeError, Arrays.copyOf(buffer, buffered)),
              0,
              errors,
              cancelled));
      buffered = 0;
      errors = 0;
      cancelled = 0;
    }
  }
}
