package io.github.watermarks.spring.internal.objective;

import io.github.watermarks.spring.internal.slices.Grid;
import io.github.watermarks.spring.internal.slices.Slices;
import io.github.watermarks.spring.internal.support.Spans;
import io.github.watermarks.spring.internal.support.Time;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Holds the requests of an objective to its goal. It gets counts and times, and is not thread-safe.
 */
final class Judge {

  /** Fewer in the last twelfth of the window say too little. */
  private static final int ENOUGH = 20;

  /**
   * How the window stands.
   *
   * @param hasCancelled whether requests are among the bad ones only for being cancelled
   * @param isFarOff never while it {@code isMet}
   */
  record Finding(long count, long bad, boolean hasCancelled, boolean isMet, boolean isFarOff) {}

  /** {@code recent} is null if it holds too few. */
  private record Reading(Tally whole, @Nullable Tally recent) {

    /**
     * A hang that has just begun has most of the recent requests cancelled, long before most of the
     * window's.
     */
    long bad() {
      return recent != null && recent.isMostlyCancelled() && !whole.isMostlyCancelled()
          ? whole.bad() + recent.onlyCancelled()
          : whole.allBad();
    }
  }

  final Grid grid;
  final Slices<Tally> all;

  /** Only these count towards firing, so that the tail of one incident is not a second. */
  final Slices<Tally> sinceClearing;

  private final Goal goal;

  Judge(Goal goal, Time time) {
    this.goal = goal;
    this.grid = new Grid(List.of(goal.window().dividedBy(Spans.SLICES), goal.window()), time);
    this.all = new Slices<>(grid, Tally::plus);
    this.sinceClearing = new Slices<>(grid, Tally::plus);
  }

  void add(Tally requests, long now) {
    all.add(now, requests);
    sinceClearing.add(now, requests);
  }

  Finding at(long now) {
    Reading window = read(all, now);
    Tally recent = window.recent();
    boolean isMet =
        goal.isMet(window.whole().count(), window.bad())
            || (recent != null && goal.isMet(recent.count(), recent.allBad()));
    Reading later = isMet ? null : read(sinceClearing, now);
    return new Finding(
        window.whole().count(),
        window.bad(),
        window.bad() > window.whole().bad(),
        isMet,
        later != null && goal.isFarOff(later.whole().count(), later.bad()));
  }

  private static Reading read(Slices<Tally> slices, long now) {
    return new Reading(
        slices.read(1, now).orElse(Tally.NONE),
        slices.read(0, now).filter(recent -> recent.count() >= ENOUGH).orElse(null));
  }
}
