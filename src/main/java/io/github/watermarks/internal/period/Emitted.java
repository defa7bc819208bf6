package io.github.watermarks.internal.period;

import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.time.EventClock;
import io.github.watermarks.internal.time.Instants;
import io.github.watermarks.internal.time.PeriodGrid;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The time that has been emitted, so that no period comes twice when a clock goes back. It keeps a
 * few stretches, and so counts a short gap between two periods as emitted too.
 */
final class Emitted {
  private static final int MOST = 4;

  /**
   * {@code wasAhead} says that the wall clock had not reached it, so that its time may yet come.
   */
  record Stretch(Instant start, Instant end, boolean wasAhead) {
    Stretch with(Stretch later) {
      return new Stretch(start, Instants.latest(end, later.end), wasAhead && later.wasAhead);
    }
  }

  /** In order. */
  private List<Stretch> stretches = List.of();

  boolean includes(PeriodGrid.Bounds period) {
    Stretch next = firstEndingAfter(period.start());
    return next != null && !next.start().isAfter(period.start());
  }

  @Nullable Stretch firstEndingAfter(Instant time) {
    for (int i = 0; i < stretches.size(); i++) {
      if (stretches.get(i).end().isAfter(time)) {
        return stretches.get(i);
      }
    }
    return null;
  }

  /** For time that it does not include. The wall clock is read only for a new stretch. */
  void add(Instant start, Instant end, Supplier<Instant> wall) {
    if (stretches.size() == 1 && stretches.get(0).end().equals(start)) {
      stretches = List.of(stretches.get(0).with(new Stretch(start, end, true)));
      return;
    }
    List<Stretch> all = new ArrayList<>(stretches);
    int place = all.size();
    while (place > 0 && all.get(place - 1).start().isAfter(start)) {
      place--;
    }
    Stretch before = place == 0 ? null : all.get(place - 1);
    if (before != null
        && Instants.nanosBetween(/* start= */ before.end(), /* end= */ start)
            <= EventClock.TEN_MINUTES) {
      all.set(place - 1, before.with(new Stretch(start, end, true)));
    } else {
      all.add(place, new Stretch(start, end, EventClock.isAhead(start, wall.get())));
    }
    if (all.size() > MOST) {
      closeShortestGap(all);
    }
    stretches = List.copyOf(all);
  }

  /** Opens again what was or is ahead of the wall clock. */
  void forgetAhead(Instant wall, PeriodGrid grid) {
    Instant limit = grid.around(Instants.plusNanos(wall, EventClock.TEN_MINUTES)).end();
    stretches =
        stretches.stream()
            .filter(each -> !each.wasAhead() && each.start().isBefore(limit))
            .map(each -> each.end().isAfter(limit) ? new Stretch(each.start(), limit, false) : each)
            .toList();
  }

  void clear() {
    stretches = List.of();
  }

  void save(ContentsWriter out) {
    out.whole(stretches.size());
    for (Stretch each : stretches) {
      out.instant(each.start());
      out.instant(each.end());
      out.flag(each.wasAhead());
    }
  }

  void load(ContentsReader in) {
    List<Stretch> all = new ArrayList<>();
    for (long left = in.whole(0, Integer.MAX_VALUE); left > 0; left--) {
      Stretch next = new Stretch(in.instant(), in.instant(), in.flag());
      in.require(
          next.start().isBefore(next.end())
              && (all.isEmpty() || !all.get(all.size() - 1).end().isAfter(next.start())),
          "stretches of time in order");
      all.add(next);
      if (all.size() > MOST) {
        closeShortestGap(all);
      }
    }
    stretches = List.copyOf(all);
  }

  /** Never the last gap, which a clock may go back into. */
  private static void closeShortestGap(List<Stretch> all) {
    int shortest =
        IntStream.range(0, all.size() - 2)
            .boxed()
            .min(
                Comparator.comparing(
                    i ->
                        Instants.between(
                            /* start= */ all.get(i).end(), /* end= */ all.get(i + 1).start())))
            .orElseThrow();
    all.set(shortest, all.get(shortest).with(all.remove(shortest + 1)));
  }
}
