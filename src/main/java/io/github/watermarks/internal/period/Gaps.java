package io.github.watermarks.internal.period;

import io.github.watermarks.internal.log.Warning;
import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.time.Instants;
import io.github.watermarks.internal.time.PeriodGrid;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Fills in the empty periods between those that have elements. */
final class Gaps {
  private static final int LONGEST = 100_000;

  private final PeriodGrid grid;
  private final Warning unfilled;
  private final OpenPeriods<?, ?, ?> periods;
  private final ClosedPeriods<?, ?, ?> closed;

  /** The start of the first period that has not closed, once there is one. */
  private @Nullable Instant next;

  Gaps(
      PeriodGrid grid,
      Warning unfilled,
      OpenPeriods<?, ?, ?> periods,
      ClosedPeriods<?, ?, ?> closed) {
    this.grid = grid;
    this.unfilled = unfilled;
    this.periods = periods;
    this.closed = closed;
  }

  PeriodGrid.@Nullable Bounds next() {
    return next == null ? null : grid.around(next);
  }

  /** Makes sure that the rows begin no later than a period. */
  void cover(PeriodGrid.Bounds period) {
    next = next == null || period.start().isBefore(next) ? period.start() : next;
  }

  void save(ContentsWriter out) {
    out.optional(next);
  }

  void load(ContentsReader in) {
    next = in.flag() ? grid.around(in.instant()).start() : null;
  }

  /** Goes on after a period that has closed with its elements. */
  void pass(PeriodGrid.Bounds period) {
    fillUpTo(period.start());
    next = period.end();
  }

  /** Closes the empty periods up to a boundary, but for those that have been emitted before. */
  void fillUpTo(Instant boundary) {
    while (next != null && next.isBefore(boundary)) {
      Emitted.Stretch done = periods.emitted.firstEndingAfter(next);
      if (done != null && !done.start().isAfter(next)) {
        next = done.end();
      } else {
        Instant end = done == null || done.start().isAfter(boundary) ? boundary : done.start();
        fill(next, end);
        next = end;
      }
    }
  }

  private void fill(Instant from, Instant to) {
    if (Instants.between(from, to).dividedBy(LONGEST).compareTo(grid.usualLength()) > 0) {
      periods.owner.notices.add(List.of(unfilled::count), "of more than " + LONGEST + " periods");
    } else {
      closed.addEmpty(from, to);
      periods.emitted.add(from, to, periods.owner::wallClock);
    }
  }
}
