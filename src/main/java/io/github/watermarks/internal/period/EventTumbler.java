package io.github.watermarks.internal.period;

import static io.github.watermarks.internal.store.Stamps.NEVER;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.github.watermarks.internal.snapshot.SnapshotReader;
import io.github.watermarks.internal.time.HostClock;
import io.github.watermarks.internal.time.Instants;
import io.github.watermarks.internal.time.PeriodGrid;
import io.github.watermarks.internal.time.WallTime;
import io.github.watermarks.internal.timed.Notices;
import io.github.watermarks.internal.timed.TimedState;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Periods of one event time for all keys. */
final class EventTumbler<T, K, R, V> extends SharedTumbler<T, K, R, V, EventPeriods<K, T, R>> {
  /**
   * A timer that is due this soon is early anyway, and so need not be set again for each element.
   */
  private static final long SOON_NANOS = 100_000_000;

  /** When the next period closes. */
  private @Nullable Instant closing;

  /** That of the wall clock. */
  private long deadline = NO_DEADLINE;

  EventTumbler(PeriodRules<T, R> rules, Rows<T, K, R, V> rows, HostClock clocks, Notices notices) {
    super(rules, rows, clocks, notices, EventPeriods::new);
  }

  @Override
  public boolean accept(T element) {
    if (silence != null) {
      silence.end();
    }
    if (wall != null) {
      follow(wall);
    }
    K key = rows.keyOf(element);
    Instant time = rules.timeOf(element);
    if (!periods.addPlain(key, element, time)) {
      periods.add(key, element, time);
      if (periods.clock.hasBegun() && !periods.clock.isOnTrial()) {
        fillUpTo(periods.lessGrace(periods.clock.newest()));
      }
      aim();
    }
    if (wall != null
        && periods.clock.hasBegun()
        && wall.catchUp(periods.clock.newest(), NANOSECONDS.convert(periods.grace()))) {
      aim();
    }
    return false;
  }

  @Override
  public boolean advance() {
    if (wall != null) {
      follow(wall);
      expire(wall.time());
    } else if (silence != null && closing != null) {
      Instant time = Instants.plusNanos(periods.clock.newest(), silence.nanos());
      if (!time.isBefore(closing)) {
        periods.runOnTo(time);
        fillUpTo(periods.lessGrace(time));
      }
    }
    aim();
    return false;
  }

  @Override
  public long deadline() {
    if (silence == null) {
      return deadline;
    }
    return closing == null || silence.isHeld()
        ? NO_DEADLINE
        : TimedState.deadlineAt(silence.momentOf(periods.clock.nanosTo(closing), SOON_NANOS));
  }

  @Override
  public void hold(boolean held) {
    if (silence != null) {
      silence.hold(held);
    } else if (wall != null) {
      follow(wall);
      wall.hold(held);
      aim();
    }
  }

  @Override
  public void complete() {
    if (periods.clock.hasBegun()) {
      closeAllAt(
          wall == null
              ? periods.clock.newest()
              : Instants.latest(periods.clock.newest(), wall.time()));
    }
  }

  @Override
  public void load(SnapshotReader in, long age) {
    super.load(in, age);
    aim();
  }

  private void follow(WallTime clock) {
    WallTime.Move move = clock.read();
    if (move == WallTime.Move.FAR_BACK) {
      periods.restart();
      if (gaps != null && gaps.next() != null) {
        gaps.cover(rules.grid().around(clock.time()));
      }
    }
    if (move != WallTime.Move.NONE) {
      expire(clock.time());
      if (move == WallTime.Move.FAR_BACK || hasWaiting()) {
        aim();
      }
    }
  }

  private void expire(Instant time) {
    periods.expireAt(time);
    fillUpTo(periods.lessGrace(time));
  }

  private void aim() {
    PeriodGrid.Bounds next = nextToClose();
    if (silence != null && next != null && periods.clock.isOnTrial()) {
      // Silence runs on from a leap, and so must not fill the gap before that is believed.
      PeriodGrid.Bounds ofLeap = rules.grid().around(periods.clock.newest());
      next = next.start().isBefore(ofLeap.start()) ? ofLeap : next;
    }
    closing =
        next == null || (wall == null && !periods.clock.hasBegun())
            ? null
            : periods.closingOf(next);
    if (wall != null) {
      deadline = TimedState.deadlineIn(closing == null ? NEVER : wall.until(closing), clocks.now());
    }
  }
}
