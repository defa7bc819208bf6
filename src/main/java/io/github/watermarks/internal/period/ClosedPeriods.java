package io.github.watermarks.internal.period;

import io.github.watermarks.internal.time.PeriodGrid;
import java.time.Instant;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/**
 * The periods that wait to be emitted, in order. Once it {@linkplain #coverFrom covers} time, it
 * also has the empty ones between them. A run of those is one entry, and they are made on demand.
 */
final class ClosedPeriods<K, T, R> {
  /** Empty periods, and then one that is not, if there is any yet. */
  private final class Run {
    Instant from;
    Instant to;
    @Nullable Period<K, T, R> then;

    Run(Instant from, Instant to) {
      this.from = from;
      this.to = to;
    }
  }

  private final PeriodGrid grid;
  private final ArrayDeque<Run> runs = new ArrayDeque<>();

  /** The first period that has not closed, or null if empty periods are not wanted, or not yet. */
  private PeriodGrid.@Nullable Bounds next;

  ClosedPeriods(PeriodGrid grid) {
    this.grid = grid;
  }

  PeriodGrid.@Nullable Bounds next() {
    return next;
  }

  /** Goes on from the period around a time or, for null, leaves empty periods out. */
  void coverFrom(@Nullable Instant time) {
    next = time == null || time.equals(Instant.MAX) ? null : grid.around(time);
  }

  /** Closes the empty periods up to a boundary. */
  void fillUpTo(Instant boundary) {
    if (next != null && next.start().isBefore(boundary)) {
      runEndingAt(next.start()).to = boundary;
      coverFrom(boundary);
    }
  }

  void add(Period<K, T, R> period) {
    fillUpTo(period.start);
    runEndingAt(period.start).then = period;
    coverFrom(next == null ? null : period.end);
  }

  boolean isEmpty() {
    return runs.isEmpty();
  }

  @Nullable ClosedWindow<K, R> poll() {
    Run run = runs.peek();
    if (run == null) {
      return null;
    }
    Period<K, T, R> period = run.then;
    ClosedWindow<K, R> first =
        period == null || run.from.isBefore(run.to) ? takeEmpty(run) : period.takeFirst();
    if (!run.from.isBefore(run.to) && (period == null || period.windows.isEmpty())) {
      runs.remove();
    }
    return first;
  }

  private ClosedWindow<K, R> takeEmpty(Run run) {
    PeriodGrid.Bounds empty = grid.around(run.from);
    run.from = empty.end();
    return new ClosedWindow<>(null, empty.start(), empty.end(), null);
  }

  private Run runEndingAt(Instant boundary) {
    Run last = runs.peekLast();
    if (last == null || last.then != null || !last.to.equals(boundary)) {
      last = new Run(boundary, boundary);
      runs.add(last);
    }
    return last;
  }
}
