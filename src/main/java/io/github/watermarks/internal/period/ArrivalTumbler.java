package io.github.watermarks.internal.period;

import static io.github.watermarks.internal.store.Stamps.NEVER;
import static java.util.Objects.requireNonNull;

import io.github.watermarks.internal.snapshot.SnapshotReader;
import io.github.watermarks.internal.snapshot.SnapshotWriter;
import io.github.watermarks.internal.time.HostClock;
import io.github.watermarks.internal.time.PresentPeriod;
import io.github.watermarks.internal.time.WallTime;
import io.github.watermarks.internal.timed.Notices;
import io.github.watermarks.internal.timed.TimedState;
import io.github.watermarks.internal.timeline.WindowState;
import java.time.Instant;

/** Periods of the wall clock, for elements that go by their arrival. */
final class ArrivalTumbler<T, K, R, V> extends SharedTumbler<T, K, R, V, OpenPeriods<K, T, R>> {
  private final WallTime time = requireNonNull(wall);

  private final PresentPeriod present;

  /** The windows of the present period, whether or not it is open. */
  private Period<K, T, R> current;

  private long deadline = NO_DEADLINE;

  ArrivalTumbler(
      PeriodRules<T, R> rules, Rows<T, K, R, V> rows, HostClock clocks, Notices notices) {
    super(rules, rows, clocks, notices, OpenPeriods::new);
    this.present = new PresentPeriod(rules.grid(), time, clocks);
    this.current = enter();
  }

  @Override
  public boolean accept(T element) {
    K key = rows.keyOf(element);
    follow();
    long nanos = Math.min(present.elapsed(), rules.plan().terms().get(0).window().span());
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
    out.whole(present.elapsed());
  }

  @Override
  public void load(SnapshotReader in, long age) {
    super.load(in, age);
    current = periods.periodOf(rules.grid().around(in.instant()));
    present.resume(current.bounds, in.nanos());
  }

  private void follow() {
    if (present.read() == WallTime.Move.NONE || !present.isOver()) {
      return;
    }
    boolean wentBack = time.time().isBefore(current.bounds.start());
    if (current.length != NEVER) {
      long lasted =
          wentBack ? present.elapsed() : present.elapsedAt(clocks.momentOf(current.bounds.end()));
      current.length = Math.max(1, lasted);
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
    Period<K, T, R> period = new Period<>(present.enter());
    covers(period.bounds);
    return period;
  }

  private void aim() {
    boolean waits = nextToClose() != null && !current.bounds.end().equals(Instant.MAX);
    deadline = TimedState.deadlineIn(waits ? present.untilEnd() : NEVER, clocks.now());
  }
}
