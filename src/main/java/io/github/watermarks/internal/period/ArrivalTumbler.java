package io.github.watermarks.internal.period;

import static io.github.watermarks.internal.store.Stamps.NEVER;
import static java.util.Objects.requireNonNull;

import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.snapshot.SnapshotReader;
import io.github.watermarks.internal.snapshot.SnapshotWriter;
import io.github.watermarks.internal.time.HostClock;
import io.github.watermarks.internal.time.Instants;
import io.github.watermarks.internal.time.WallTime;
import io.github.watermarks.internal.timed.Notices;
import io.github.watermarks.internal.timed.TimedState;
import io.github.watermarks.internal.timeline.WindowState;
import java.time.Instant;

/**
 * Periods of the wall clock, for elements that go by their arrival. When that is set, a period
 * lasts more or less than its bounds say, so the times within it are taken from the monotonic
 * clock.
 */
final class ArrivalTumbler<T, K, R, V> extends SharedTumbler<T, K, R, V, OpenPeriods<K, T, R>> {
  private final WallTime time = requireNonNull(wall);

  /** That of the clock, whether or not it is open. */
  private Period<K, T, R> current;

  // On the monotonic clock: when the current period began, and the last reading.
  private long began;
  private long moment;

  private long deadline = NO_DEADLINE;

  ArrivalTumbler(
      PeriodRules<T, R> rules, Rows<T, K, R, V> rows, HostClock clocks, Notices notices) {
    super(rules, rows, clocks, notices, OpenPeriods::new);
    this.moment = clocks.momentOf(time.millis());
    this.current = enter();
  }

  @Override
  public boolean accept(T element) {
    K key = rows.keyOf(element);
    follow();
    long nanos = Math.min(Math.max(0, moment - began), rules.plan().terms().get(0).window().span());
    WindowState<T, R> fresh = periods.store(key, element, current, nanos, Instant.MIN);
    if (fresh != null) {
      periods.admit(key, fresh, current);
      aim();
    }
    return false;
  }

  @Override
  public boolean advance() {
    follow();
    aim();
    return false;
  }

  @Override
  public long deadline() {
    return deadline;
  }

  @Override
  public void complete() {
    closeAllAt(current.bounds.start());
  }

  @Override
  public void save(SnapshotWriter out) {
    super.save(out);
    out.instant(current.bounds.start());
    out.whole(Math.max(0, moment - began));
  }

  @Override
  public void load(SnapshotReader in, long age) {
    super.load(in, age);
    current = periods.periodOf(rules.grid().around(in.instant()));
    long wallMillis = clocks.wallMillis();
    long away =
        Math.min(
            Math.max(0, Instants.nanosBetween(time.time(), Instant.ofEpochMilli(wallMillis))),
            ContentsReader.LONGEST);
    moment = clocks.momentOf(wallMillis) - away;
    began = moment - in.nanos();
  }

  private void follow() {
    WallTime.Move move = time.read();
    if (move == WallTime.Move.NONE) {
      return;
    }
    moment = clocks.momentOf(time.millis());
    if (current.bounds.includes(time.time())) {
      return;
    }
    boolean wentBack = time.time().isBefore(current.bounds.start());
    if (current.length != NEVER) {
      current.length =
          Math.max(1, (wentBack ? moment : clocks.momentOf(current.bounds.end())) - began);
    }
    if (wentBack) {
      closeAllAt(current.bounds.start());
      periods.emitted.clear();
    } else {
      periods.closeAll();
      fillUpTo(time.time());
    }
    current = enter();
    aim();
  }

  private Period<K, T, R> enter() {
    Period<K, T, R> period = new Period<>(rules.grid().around(time.time()));
    began = clocks.momentOf(period.bounds.start());
    covers(period.bounds);
    return period;
  }

  private void aim() {
    boolean waits = nextToClose() != null && !current.bounds.end().equals(Instant.MAX);
    deadline =
        TimedState.deadlineIn(waits ? time.until(current.bounds.end()) : NEVER, clocks.now());
  }
}
