package io.github.watermarks.internal.period;

import io.github.watermarks.internal.log.Warning;
import io.github.watermarks.internal.snapshot.SnapshotReader;
import io.github.watermarks.internal.snapshot.SnapshotWriter;
import io.github.watermarks.internal.store.ShrinkRule;
import io.github.watermarks.internal.time.HostClock;
import io.github.watermarks.internal.time.PeriodGrid;
import io.github.watermarks.internal.timed.Notices;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Periods that open and close for all keys together. */
abstract class SharedTumbler<T, K, R, V, L extends OpenPeriods<K, T, R>>
    extends Tumbler<T, K, R, V> {
  final L periods;

  /** Null if empty periods are left out. */
  final @Nullable Gaps gaps;

  /** Each key that has an open period, with the latest of them. */
  private Map<K, Period<K, T, R>> keys = new HashMap<>();

  private final ShrinkRule shrinking = new ShrinkRule();

  SharedTumbler(
      PeriodRules<T, R> rules,
      Rows<T, K, R, V> rows,
      HostClock clocks,
      Notices notices,
      Function<Tumbler<T, K, R, V>, L> line) {
    super(rules, rows, clocks, notices);
    this.periods = line.apply(this);
    Warning unfilled = rules.unfilled();
    this.gaps = unfilled == null ? null : new Gaps(rules.grid(), unfilled, periods, closed);
  }

  /** Closes the empty periods that end by this time. */
  final void fillUpTo(Instant time) {
    if (gaps != null) {
      gaps.fillUpTo(rules.grid().around(time).start());
    }
  }

  /** Closes all periods, and the empty ones up to and with that of a time. */
  final void closeAllAt(Instant time) {
    periods.closeAll();
    if (gaps != null) {
      gaps.fillUpTo(rules.grid().around(time).end());
    }
  }

  /** The period that closes next, with or without elements. */
  final PeriodGrid.@Nullable Bounds nextToClose() {
    Period<K, T, R> oldest = periods.oldest();
    return gaps != null ? gaps.next() : oldest == null ? null : oldest.bounds;
  }

  @Override
  final void checkRoom(K key, Instant closing) {
    Period<K, T, R> latest = keys.get(key);
    long keysThen =
        keys.size() + (latest == null || OpenPeriods.isOver(latest.bounds, closing) ? 1L : 0L);
    for (var each = periods.oldest();
        each != null && OpenPeriods.isOver(each.bounds, closing);
        each = periods.after(each)) {
      keysThen -= each.lastOfKeys;
    }
    rules.maxKeys().check(keysThen);
  }

  @Override
  final void admitted(K key, Period<K, T, R> period) {
    Period<K, T, R> latest = keys.get(key);
    if (latest == null || latest.bounds.start().isBefore(period.bounds.start())) {
      keys.put(key, period);
      period.lastOfKeys++;
      if (latest != null) {
        latest.lastOfKeys--;
      }
    }
  }

  @Override
  final void covers(PeriodGrid.Bounds period) {
    if (gaps != null) {
      gaps.cover(period);
    }
  }

  @Override
  final void removed(Period<K, T, R> period) {
    period.forEach(
        (key, window) -> {
          if (keys.remove(key, period) && shrinking.isDueAt(keys.size())) {
            keys = new HashMap<>(keys);
          }
        });
  }

  @Override
  void closed(Period<K, T, R> period) {
    if (gaps != null) {
      gaps.pass(period.bounds);
    }
    super.closed(period);
  }

  @Override
  public void save(SnapshotWriter out) {
    super.save(out);
    periods.save(out);
    if (gaps != null) {
      gaps.save(out);
    }
  }

  @Override
  public void load(SnapshotReader in, long age) {
    super.load(in, age);
    periods.load(in);
    rules.maxKeys().check(keys.size());
    if (gaps != null) {
      gaps.load(in);
    }
  }
}
