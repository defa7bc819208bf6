package io.github.watermarks.internal.period;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.internal.keys.KeyRules;
import io.github.watermarks.internal.snapshot.Saveable;
import io.github.watermarks.internal.snapshot.SnapshotReader;
import io.github.watermarks.internal.snapshot.SnapshotWriter;
import io.github.watermarks.internal.time.HostClock;
import io.github.watermarks.internal.time.Instants;
import io.github.watermarks.internal.time.Judgement;
import io.github.watermarks.internal.time.PeriodGrid;
import io.github.watermarks.internal.time.Silence;
import io.github.watermarks.internal.time.Timestamps;
import io.github.watermarks.internal.time.WallTime;
import io.github.watermarks.internal.timed.Notices;
import io.github.watermarks.internal.timed.TimedState;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a flow into periods, and gives out their results. A subclass says what time it is.
 *
 * @param <V> what is emitted
 */
public abstract class Tumbler<T, K, R, V> implements TimedState<T, V>, Saveable {
  /** How elements hold keys, and what is emitted for a period. */
  public record Rows<T, K, R, V>(Function<? super T, ? extends K> keys, Row<K, R, V> row) {

    K keyOf(T element) {
      return KeyRules.keyOf(element, keys);
    }
  }

  /** The key is null for a period with no elements. Null is not emitted. */
  @FunctionalInterface
  public interface Row<K, R, V> {
    @Nullable V of(@Nullable K key, PeriodGrid.Bounds period, @Nullable R result);
  }

  final PeriodRules<T, R> rules;
  final Rows<T, K, R, V> rows;
  final HostClock clocks;
  final Notices notices;
  final ClosedPeriods<K, T, R> closed;

  /** Null unless the wall clock closes periods. */
  final @Nullable WallTime wall;

  /** Null unless silence does. */
  final @Nullable Silence silence;

  /** That of the first closed window, which stays where it is until this has been taken. */
  private @Nullable V row;

  Tumbler(PeriodRules<T, R> rules, Rows<T, K, R, V> rows, HostClock clocks, Notices notices) {
    this.rules = rules;
    this.rows = rows;
    this.clocks = clocks;
    this.notices = notices;
    this.closed = new ClosedPeriods<>(rules.grid());
    this.wall = rules.closer() == PeriodRules.Closer.WALL_CLOCK ? new WallTime(clocks) : null;
    if (wall != null) {
      wall.read();
    }
    this.silence = rules.closer() == PeriodRules.Closer.SILENCE ? new Silence(clocks) : null;
  }

  /** With {@code ownTime} each key has a line of event time, and otherwise all share one line. */
  public static <T, K, R, V> Tumbler<T, K, R, V> of(
      PeriodRules<T, R> rules,
      boolean ownTime,
      Rows<T, K, R, V> rows,
      HostClock clocks,
      Notices notices) {
    if (rules.timestamps() == null) {
      return new ArrivalTumbler<>(rules, rows, clocks, notices);
    }
    return ownTime
        ? new KeyedTumbler<>(rules, rows, clocks, notices)
        : new EventTumbler<>(rules, rows, clocks, notices);
  }

  // What the open periods tell it.

  /**
   * May refuse a key that is new in its period. The periods that end by then are about to close.
   */
  void checkRoom(K key, Instant closing) {}

  void admitted(K key, Period<K, T, R> period) {}

  /** An element has been stored in this period, whether or not it counts. */
  void covers(PeriodGrid.Bounds period) {}

  /** A period is no longer open. */
  void removed(Period<K, T, R> period) {}

  void closed(Period<K, T, R> period) {
    closed.add(period);
  }

  /** With no element, it can only be logged. */
  final void ignored(@Nullable T element, Judgement why) {
    Timestamps<T> timestamps = requireNonNull(rules.timestamps());
    if (element == null) {
      notices.add(List.of(timestamps::log), why);
    } else {
      notices.add(timestamps.listenersFor(why), element);
    }
  }

  /** The clock that tells what is ahead. */
  final Instant wallClock() {
    return rules.followsWallClock() ? Instant.ofEpochMilli(clocks.wallMillis()) : Instant.now();
  }

  /** How far a timestamp is behind the wall clock that closes periods, in nanoseconds. */
  final long behindClock(Instant time) {
    return wall == null ? 0 : Instants.nanosBetween(time, wall.time());
  }

  @Override
  public final boolean hasWaiting() {
    return !closed.isEmpty();
  }

  @Override
  public final boolean hasResult() {
    while (row == null && !closed.isEmpty()) {
      Period<K, T, R> period = closed.first();
      try {
        row =
            period.isEmpty()
                ? rows.row().of(null, period.bounds, null)
                : rows.row().of(period.firstKey(), period.bounds, period.firstResult());
      } finally {
        if (row == null) {
          closed.removeFirst();
        }
      }
    }
    return row != null;
  }

  @Override
  public final @Nullable V poll() {
    if (!hasResult()) {
      return null;
    }
    V taken = row;
    row = null;
    closed.removeFirst();
    return taken;
  }

  @Override
  public void save(SnapshotWriter out) {
    closed.save(out);
    out.whole(silence == null ? 0 : silence.nanos());
    out.flag(wall != null);
    if (wall != null) {
      wall.save(out);
    }
  }

  @Override
  public void load(SnapshotReader in, long age) {
    closed.load(in, rules);
    long silent = in.nanos();
    if (silence != null) {
      silence.restore(silent);
    }
    // An option decides whether the wall clock closes periods, and may have changed.
    if (in.flag()) {
      (wall == null ? new WallTime(clocks) : wall).load(in);
    }
  }

  /** The wall clock goes on, as it does for a tracker. */
  @Override
  public final void pause() {
    if (silence != null) {
      silence.hold(true);
    }
    if (wall != null) {
      hold(false);
    }
  }

  @Override
  public final void resume() {
    if (silence != null) {
      silence.hold(false);
    }
  }
}
