package io.github.watermarks.internal.period;

import static io.github.watermarks.internal.store.Stamps.NEVER;
import static java.util.Objects.requireNonNull;

import io.github.watermarks.internal.snapshot.SnapshotReader;
import io.github.watermarks.internal.snapshot.SnapshotWriter;
import io.github.watermarks.internal.time.EventClock;
import io.github.watermarks.internal.time.Instants;
import io.github.watermarks.internal.time.Judgement;
import io.github.watermarks.internal.time.PeriodGrid;
import io.github.watermarks.internal.time.Reach;
import io.github.watermarks.internal.time.Timestamps;
import io.github.watermarks.internal.timeline.WindowState;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The open periods of one line of event time: that of a key, or one that all keys share.
 *
 * <p>Its own timestamps close a period for good, once they are a grace past its end. Time that only
 * {@linkplain #runOnTo runs on} closes the open periods too, but a backlog still counts in those
 * that were not emitted.
 */
final class EventPeriods<K, T, R> extends OpenPeriods<K, T, R> implements Reach {
  private static final long LONGEST_GRACE = 60_000_000_000L;

  /** What became of an element. */
  enum Fate {
    TAKEN,
    /** The line has started afresh at its timestamp. */
    AFRESH,
    /** Its timestamp is believed, but its period has been emitted. */
    MISSED,
    IGNORED
  }

  /** The leap that is on trial. It has its element only if a listener would want that. */
  private record Leap<K, T, R>(Period<K, T, R> period, @Nullable T element) {}

  final EventClock clock = new EventClock();

  /** The greatest so far, in nanoseconds, as far as it makes a difference to the grace. */
  private long lateness;

  // A grace that grows opens nothing again. Periods that end by these times stay closed.
  private Instant closedByTimestamps = Instant.MIN;
  private Instant closedByClock = Instant.MIN;

  private @Nullable Leap<K, T, R> leap;

  /**
   * The period of the newest timestamp, while elements up to {@link #plainUntil} need no judging.
   */
  private @Nullable Period<K, T, R> current;

  private long plainUntil;

  EventPeriods(Tumbler<T, K, R, ?> owner) {
    super(owner);
    this.lateness = owner.rules.grace() == null ? 0 : NEVER;
  }

  /** Stores the usual element, which closes nothing, or returns false with nothing changed. */
  boolean addPlain(K key, T element, Instant time) {
    Period<K, T, R> period = current;
    if (period == null) {
      return false;
    }
    long nanos = period.bounds.nanosInto(time);
    long step = clock.nanosTo(time);
    WindowState<T, R> window = period.windowOf(key);
    if (window == null
        || nanos < 0
        || nanos >= plainUntil
        || step > EventClock.TEN_MINUTES
        || step < -lateness
        || owner.behindClock(time) > lateness) {
      return false;
    }
    window.store(element, period.stampAt(nanos));
    if (step > 0) {
      clock.moveTo(time.getEpochSecond(), time.getNano());
    }
    return true;
  }

  /** Takes any element. One that fails changes nothing. */
  Fate add(K key, T element, Instant time) {
    PeriodGrid.Bounds bounds = owner.rules.grid().around(time);
    Instant closed = closedByOwnTime();
    Judgement judgement =
        isOver(bounds, closedByClock)
            ? Judgement.EXPIRED
            : clock.judge(time, isOver(bounds, closed), this);
    boolean isAfresh = judgement == Judgement.AFRESH;
    boolean isStored = isAfresh || (judgement == Judgement.TAKEN && !emitted.includes(bounds));
    Period<K, T, R> period = periodOf(bounds);
    WindowState<T, R> fresh =
        isStored
            ? store(
                key,
                element,
                period,
                bounds.nanosInto(time),
                isAfresh ? Instant.MAX : lessGrace(time))
            : null;

    current = null;
    closedByTimestamps = closed;
    if (isAfresh) {
      startAfresh();
      isStored = !emitted.includes(bounds);
    } else {
      lateness =
          Math.max(
              lateness,
              Math.min(Math.max(-clock.nanosTo(time), owner.behindClock(time)), LONGEST_GRACE));
    }
    clock.follow(time, judgement, this);
    if (!isStored) {
      owner.ignored(element, judgement.ignores() ? judgement : Judgement.LATE);
    }
    if (judgement.ignores()) {
      return Fate.IGNORED;
    }
    leap = null;
    if (isStored) {
      owner.covers(bounds);
    }
    if (isStored && fresh != null) {
      admit(key, fresh, period);
      if (clock.isOnTrial()) {
        leap = new Leap<>(period, timestamps().listeners().isEmpty() ? null : element);
      }
    }
    closeUpTo(lessGrace(clock.newest()));
    openPlainWay(period);
    return isAfresh ? Fate.AFRESH : isStored ? Fate.TAKEN : Fate.MISSED;
  }

  /** The wall clock has reached a time, which closes periods for good. */
  void expireAt(Instant wall) {
    closedByClock = Instants.latest(closedByClock, lessGrace(wall));
    closeUpTo(closedByClock);
  }

  void runOnTo(Instant time) {
    closeUpTo(lessGrace(time));
  }

  /** The wall clock has been set far back. */
  void restart() {
    closeAll();
    emitted.forgetAhead(wallClock(), owner.rules.grid());
    clock.clear();
    closedByTimestamps = Instant.MIN;
    closedByClock = Instant.MIN;
  }

  /** When a period closes, or null if it never does. */
  @Nullable Instant closingOf(PeriodGrid.Bounds period) {
    Instant closing = Instants.plus(period.end(), grace());
    return closing.equals(Instant.MAX) ? null : closing;
  }

  @Nullable Instant nextClosing() {
    Period<K, T, R> first = oldest();
    return first == null ? null : closingOf(first.bounds);
  }

  Duration grace() {
    Duration fixed = owner.rules.grace();
    return fixed != null
        ? fixed
        : Duration.ofNanos(Math.min(2 * lateness, Math.min(spanNanos(), LONGEST_GRACE)));
  }

  /** The periods that end by the result are closed at this time. */
  Instant lessGrace(Instant time) {
    Duration grace = grace();
    if (grace.isZero()) {
      return time;
    }
    return grace.compareTo(Instants.between(Instant.MIN, time)) > 0
        ? Instant.MIN
        : time.minus(grace);
  }

  @Override
  void save(SnapshotWriter out) {
    super.save(out);
    clock.save(out);
    out.whole(lateness == NEVER ? 0 : lateness);
    out.instant(closedByOwnTime());
    out.optional(closedByClock.equals(Instant.MIN) ? null : closedByClock);
    T element = leap == null ? null : leap.element();
    out.whole(leap == null ? 0 : element != null && out.hasCodecFor(element) ? 2 : 1);
    if (element != null && out.hasCodecFor(element)) {
      out.object(element);
    }
  }

  @Override
  void load(SnapshotReader in) {
    super.load(in);
    clock.load(in);
    in.require(clock.hasBegun() || size() == 0, "a timestamp for an open period");
    lateness = Math.max(lateness, in.whole(0, LONGEST_GRACE));
    closedByTimestamps = in.instant();
    closedByClock = in.flag() ? in.instant() : Instant.MIN;
    long form = in.whole(0, clock.isOnTrial() ? 2 : 0);
    if (form > 0) {
      leap =
          new Leap<>(
              periodOf(owner.rules.grid().around(clock.newest())),
              form == 2 ? in.<T>typedObject() : null);
      in.require(!leap.period().isEmpty(), "a period for a leap");
    }
  }

  private Instant closedByOwnTime() {
    return clock.hasBegun()
        ? Instants.latest(closedByTimestamps, lessGrace(clock.newest()))
        : Instant.MIN;
  }

  @Override
  void removed(Period<K, T, R> period) {
    current = null;
    leap = leap != null && leap.period() == period ? null : leap;
  }

  @Override
  public Timestamps<T> timestamps() {
    return requireNonNull(owner.rules.timestamps());
  }

  @Override
  public long spanNanos() {
    return owner.rules.spanNanos();
  }

  @Override
  public boolean hasLeft(Instant time, Instant later) {
    return isOver(owner.rules.grid().around(time), lessGrace(later));
  }

  @Override
  public Instant wallClock() {
    return owner.wallClock();
  }

  private void startAfresh() {
    Leap<K, T, R> lost = leap;
    if (lost != null) {
      remove(lost.period());
      owner.ignored(lost.element(), Judgement.AHEAD);
    }
    closeAll();
    emitted.forgetAhead(wallClock(), owner.rules.grid());
    closedByTimestamps = Instant.MIN;
    lateness = owner.rules.grace() == null ? 0 : NEVER;
  }

  private void openPlainWay(Period<K, T, R> period) {
    Instant closing = nextClosing();
    if (closing != null
        && clock.isSettled()
        && timestamps().limits().isEmpty()
        && period.bounds.includes(clock.newest())) {
      current = period;
      plainUntil =
          Math.min(period.bounds.nanosInto(period.bounds.end()), period.bounds.nanosInto(closing));
    }
  }
}
