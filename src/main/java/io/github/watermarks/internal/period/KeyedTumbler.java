package io.github.watermarks.internal.period;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.github.watermarks.internal.keys.KeySchedule;
import io.github.watermarks.internal.keys.PacedKey;
import io.github.watermarks.internal.keys.SavedPace;
import io.github.watermarks.internal.snapshot.SnapshotReader;
import io.github.watermarks.internal.snapshot.SnapshotWriter;
import io.github.watermarks.internal.time.EventClock;
import io.github.watermarks.internal.time.HostClock;
import io.github.watermarks.internal.time.Instants;
import io.github.watermarks.internal.time.Pace;
import io.github.watermarks.internal.time.WallTime;
import io.github.watermarks.internal.timed.Notices;
import io.github.watermarks.internal.timed.TimedState;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Periods in which each key has its own event time. A quiet key's periods are closed by the {@link
 * Pace} of the others or, under {@code endingNow}, by the wall clock.
 */
final class KeyedTumbler<T, K, R, V> extends Tumbler<T, K, R, V> {
  private static final class Key<K, T, R> extends PacedKey<K> {
    final EventPeriods<K, T, R> periods;

    /** When its oldest open period closes. */
    @Nullable Instant closing;

    Key(K name, Tumbler<T, K, R, ?> owner) {
      super(name);
      this.periods = new EventPeriods<>(owner);
    }
  }

  /** They are filed by the position of the pace, or by the wall clock's milliseconds. */
  private final KeySchedule<K, Key<K, T, R>> keys;

  private final Pace pace;

  /** That of the wall clock, and the time that it was worked out for. */
  private long deadline = NO_DEADLINE;

  private long aimedAt = NO_DEADLINE;

  KeyedTumbler(PeriodRules<T, R> rules, Rows<T, K, R, V> rows, HostClock clocks, Notices notices) {
    super(rules, rows, clocks, notices);
    this.keys = new KeySchedule<>(rules.maxKeys());
    this.pace = new Pace(rules.spanNanos());
  }

  @Override
  public boolean accept(T element) {
    if (silence != null) {
      silence.end();
    }
    K name = rows.keyOf(element);
    Instant time = rules.timeOf(element);
    Key<K, T, R> known = keys.get(name);
    Key<K, T, R> key = known == null ? keys.identified(new Key<>(name, this)) : known;
    if (wall != null) {
      follow(wall);
      key.periods.expireAt(wall.time());
      if (known != null) {
        key.closing = key.periods.nextClosing();
        file(key);
      }
    }
    add(key, element, time);
    if (known == null) {
      if (key.periods.oldest() == null) {
        return closeDue(reach(0));
      }
      admit(key);
    }
    file(key);
    return closeDue(reach(0));
  }

  private void add(Key<K, T, R> key, T element, Instant time) {
    EventClock clock = key.periods.clock;
    long step = clock.hasBegun() ? clock.nanosTo(time) : 0;
    EventPeriods.Fate fate = EventPeriods.Fate.TAKEN;
    if (!key.periods.addPlain(key.name(), element, time)) {
      fate = key.periods.add(key.name(), element, time);
      key.closing = key.periods.nextClosing();
    }
    if (fate == EventPeriods.Fate.MISSED) {
      key.waitLonger(pace);
    }
    if (fate != EventPeriods.Fate.IGNORED) {
      key.heard(
          pace,
          step > 0 ? time : clock.newest(),
          step,
          fate == EventPeriods.Fate.AFRESH,
          key.periods);
      if (wall != null && wall.catchUp(pace.lead(), NANOSECONDS.convert(key.periods.grace()))) {
        aimedAt = NO_DEADLINE;
      }
    }
  }

  /** The keys whose periods are due by now make room first. */
  private void admit(Key<K, T, R> key) {
    boolean more = true;
    while (more && !keys.hasRoom()) {
      more = closeDue(reach(0));
    }
    keys.add(key);
  }

  @Override
  public boolean advance() {
    if (wall != null) {
      follow(wall);
    }
    aimedAt = NO_DEADLINE;
    return closeDue(reach(silence == null ? 0 : silence.nanos()));
  }

  @Override
  public long deadline() {
    Key<K, T, R> first = keys.first();
    if (first == null) {
      return NO_DEADLINE;
    }
    if (silence != null) {
      return silence.isHeld()
          ? NO_DEADLINE
          : TimedState.deadlineAt(silence.momentOf(pace.silenceUntil(first.time()), pace.slack()));
    }
    if (wall != null && aimedAt != first.time()) {
      aimedAt = first.time();
      deadline = TimedState.deadlineIn(wall.until(Instant.ofEpochMilli(aimedAt)), clocks.now());
    }
    return deadline;
  }

  @Override
  public void hold(boolean held) {
    if (silence != null) {
      silence.hold(held);
    } else if (wall != null) {
      follow(wall);
      wall.hold(held);
      aimedAt = NO_DEADLINE;
    }
  }

  /** The oldest periods first, and then in the order in which the keys came. */
  @Override
  public void complete() {
    closed.inOrder(
        () -> {
          for (Key<K, T, R> key : keys.inOrder()) {
            key.periods.closeAll();
            keys.remove(key);
          }
        });
  }

  @Override
  public void save(SnapshotWriter out) {
    super.save(out);
    SavedPace.write(out, pace);
    keys.save(
        out,
        key -> {
          key.savePace(out, pace.position());
          key.periods.save(out);
        });
  }

  @Override
  public void load(SnapshotReader in, long age) {
    super.load(in, age);
    SavedPace.read(in, pace);
    keys.load(
        in,
        name -> {
          Key<K, T, R> key = new Key<>(name, this);
          key.loadPace(in, pace.position());
          key.periods.load(in);
          key.closing = key.periods.nextClosing();
          return key;
        },
        this::file);
  }

  private long reach(long silent) {
    return wall == null ? pace.reach(silent) : wall.time().toEpochMilli();
  }

  private void follow(WallTime clock) {
    if (clock.read() == WallTime.Move.FAR_BACK) {
      for (Key<K, T, R> key : keys.inOrder()) {
        key.periods.restart();
        key.closing = null;
        file(key);
      }
    }
  }

  /** Returns whether more may be due. */
  private boolean closeDue(long reach) {
    for (int i = 0; i < BATCH; i++) {
      Key<K, T, R> key =
          keys.firstDueBy(reach, each -> placeOf(each, requireNonNull(each.closing)));
      if (key == null) {
        return false;
      }
      key.periods.runOnTo(requireNonNull(key.closing));
      key.closing = key.periods.nextClosing();
      keys.unfile(key);
      file(key);
    }
    return true;
  }

  private void file(Key<K, T, R> key) {
    if (key.closing != null) {
      keys.dueBy(key, placeOf(key, key.closing));
    } else if (key.periods.oldest() == null) {
      keys.rest(key, key.anchor());
    } else {
      keys.unfile(key);
    }
  }

  private long placeOf(Key<K, T, R> key, Instant closing) {
    return wall == null
        ? key.positionAt(pace, key.periods.clock.nanosTo(closing))
        : Instants.ceilingMillis(closing);
  }
}
