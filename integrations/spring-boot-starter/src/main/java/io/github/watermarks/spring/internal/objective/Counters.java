package io.github.watermarks.spring.internal.objective;

import io.github.watermarks.spring.internal.request.Request;
import io.github.watermarks.spring.internal.request.Tagged;
import io.github.watermarks.spring.internal.series.Outcome;
import io.github.watermarks.spring.internal.series.SeriesId;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** Counts the requests of an objective, on their own threads. */
final class Counters {

  private final Goal goal;

  // Each request is in just one of these, so that a reading is never at odds with itself.
  private final LongAdder good = new LongAdder();
  private final LongAdder bad = new LongAdder();
  private final LongAdder badAndCancelled = new LongAdder();
  private final LongAdder onlyCancelled = new LongAdder();
  private final LongAdder overdue = new LongAdder();

  /** Those of the overdue that have ended after all. */
  private final LongAdder endedLate = new LongAdder();

  private volatile @Nullable SeriesId first;
  private volatile boolean hasSeveral;
  private volatile @Nullable SeriesId lastBad;

  Counters(Goal goal) {
    this.goal = goal;
  }

  void onEnd(Request request) {
    Tagged reported = request.opened().reportedAfter(goal.withinNanos() + 1);
    if (reported != null && goal.isAbout(reported)) {
      endedLate.increment();
      return;
    }
    if (!goal.isAbout(request.tags())) {
      return;
    }
    boolean isBad =
        request.outcome() == Outcome.ERROR
            || request.nanos() + request.opened().waited() > goal.withinNanos();
    boolean isCancelled = request.outcome() == Outcome.CANCELLED;
    note(request.series(), isBad || isCancelled);
    (isBad ? (isCancelled ? badAndCancelled : bad) : (isCancelled ? onlyCancelled : good))
        .increment();
  }

  void onAged(Tagged request, long before, long age) {
    if (before <= goal.withinNanos() && goal.withinNanos() < age && goal.isAbout(request)) {
      note(request.id(), true);
      overdue.increment();
    }
  }

  /** All so far. */
  Tally total() {
    long both = badAndCancelled.sum();
    long cancelled = onlyCancelled.sum();
    long allBad = bad.sum() + both + overdue.sum();
    return new Tally(good.sum() + allBad + cancelled, allBad, both + cancelled, cancelled);
  }

  /** For the tick's thread, which alone finds the overdue. */
  long ended(Tally total) {
    return total.count() - overdue.sum() + endedLate.sum();
  }

  /** The series of all its requests, if that is one. */
  @Nullable SeriesId onlySeries() {
    return hasSeveral ? null : first;
  }

  @Nullable SeriesId seriesToLookAt() {
    SeriesId worst = lastBad;
    return worst == null ? onlySeries() : worst;
  }

  /** Threads mostly only read here. */
  private void note(SeriesId series, boolean isBad) {
    if (first == null) {
      first = series;
    } else if (!hasSeveral && !series.equals(first)) {
      hasSeveral = true;
    }
    if (isBad && !series.equals(lastBad)) {
      lastBad = series;
    }
  }
}
