package io.github.watermarks.internal.running;

import static io.github.watermarks.internal.store.Stamps.NEVER;
import static io.github.watermarks.internal.store.Stamps.isAfter;
import static io.github.watermarks.internal.store.Stamps.later;
import static java.util.Objects.requireNonNull;

import io.github.watermarks.internal.plan.Plan;
import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.store.Stamps;
import io.github.watermarks.internal.time.EventClock;
import io.github.watermarks.internal.time.Instants;
import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.timed.Notices;
import io.github.watermarks.internal.timeline.EventTimeline;
import io.github.watermarks.internal.timeline.Outcome;
import io.github.watermarks.internal.timeline.Timeline;
import java.time.Instant;

/**
 * Runs one key at a time through its elements, and through the steps that time alone brings between
 * them. A subclass says when it wants a step, and what follows from a result.
 */
public abstract class KeyRunner<K, T, R, E extends RunningKey<K, T, R>> {
  /** Where a key stood in event time. Times that are saved as distances from there are short. */
  public record Base(long newest, long anchor) {

    public static Base of(RunningKey<?, ?, ?> key) {
      return new Base(key.newest, key.anchor());
    }
  }

  /** A longer gap is the same as this one, of about 36 years, so that times still compare. */
  private static final long LONGEST_GAP = NEVER / 8;

  protected final Plan<T, R> plan;
  protected final Origin origin;
  public final KeyTime time;
  private final Notices notices;

  /**
   * In event time, how far the key had run on as the last element went in, or -1 if that failed.
   */
  private long ranOnToLast = -1;

  protected KeyRunner(Plan<T, R> plan, Origin origin, Notices notices) {
    this.plan = plan;
    this.origin = origin;
    this.time = KeyTime.of(plan, origin.clocks());
    this.notices = notices;
  }

  /** A key with an empty window, which begins so many nanoseconds after {@link KeyTime#start}. */
  public abstract E newKey(K name, long delay);

  /** Writes what the subclass adds to a key. Its times count from {@code reference}. */
  protected void saveOwn(ContentsWriter out, E key, long reference) {}

  protected void loadOwn(ContentsReader in, E key, long reference) {}

  /** The nanoseconds from the key's present until it wants a step, or {@code NEVER}. */
  public abstract long untilStep(E key);

  /**
   * Takes a step, and returns false if the key has ended.
   *
   * @param elementFollows whether one comes at this very time, with which an expiry is then judged
   */
  protected abstract boolean step(E key, long now, boolean elementFollows);

  /** After an element, which is at the key's present. */
  protected abstract void onElement(E key);

  /** Whether it matters to anybody what the key holds, apart from the steps that it wants. */
  protected abstract boolean matters(E key);

  /** Whether the key wants a step at each expiry. */
  protected boolean followsWindow(E key) {
    return true;
  }

  /** After the key's clock has been set back. */
  protected void onAfresh(E key, Instant wall) {}

  /** Stores an element, or returns false if the key has ended before that. */
  public final boolean store(E key, T element) {
    return time instanceof OwnTime own
        ? storeInEventTime(own, key, element)
        : storeNow(key, element);
  }

  public final long ranOnToLast() {
    return ranOnToLast;
  }

  /** Takes the steps that are due at a place, and returns false if the key has ended. */
  public final boolean runToPlace(E key, long place) {
    return runTo(key, time.timeAt(key, place), false);
  }

  /** Where the key is due, if it wants a step. */
  public final long placeOfStep(E key) {
    return time.placeOf(key, Stamps.deadline(key.time, untilStep(key)));
  }

  /** A key that is there before any of its elements. */
  final E expected(K name) {
    E key = newKey(name, time instanceof OwnTime own ? Math.max(0, own.pace.positionOfLead()) : 0);
    key.isExpected = true;
    key.newest = time.start();
    return key;
  }

  /** Writes all of a key but its window. {@code attended} is when it last had a source. */
  public final void save(ContentsWriter out, E key, long now, long attended) {

    out.whole((key.isExpected ? 1 : 0) | (key.hasElements ? 2 : 0));
    if (time instanceof OwnTime) {
      key.savePace(out, 0);
      out.signed(key.newest);
    }
    out.signed(key.time - (time instanceof OwnTime ? key.newest : now));
    out.whole(key.changes ? Math.max(1, key.changeAt - key.time) : 0);
    saveOwn(out, key, time instanceof OwnTime ? key.newest : attended);
  }

  /** For a key whose window has been loaded as it stood {@code age} nanoseconds ago. */
  public final void load(ContentsReader in, E key, long now, long age) {

    long flags = in.whole(0, 3);
    key.isExpected = (flags & 1) != 0;
    key.hasElements = (flags & 2) != 0;
    if (time instanceof OwnTime) {
      key.loadPace(in, 0);
      key.newest = in.signed(Long.MIN_VALUE, NEVER);
      key.time = key.newest + Math.max(0, in.offset());
      time.moveWindow(key, key.time);
    } else {
      key.time = now - age + Math.min(0, in.offset());
    }
    long untilChange = in.nanos();
    planChange(key);
    // A window that goes by the wall clock has moved on as it was loaded.
    if (untilChange > 0 && plan.wallCheck() != NEVER && followsWindow(key)) {
      key.changes = true;
      key.changeAt = key.time + (age == 0 ? untilChange : 1);
    }
    loadOwn(in, key, time instanceof OwnTime ? key.newest : now);
  }

  /**
   * For a key in event time that has had an element: the same in a few bytes, by where it stood
   * before.
   */
  public final void saveChange(ContentsWriter out, E key, Base before) {
    long step = key.newest - before.newest();
    out.signed(step);
    key.savePace(out, before.anchor() + step, step);
    out.signed(key.time - key.newest);
    saveOwn(out, key, key.newest);
  }

  public final void loadChange(ContentsReader in, E key, Base before) {
    long step = in.signed(Long.MIN_VALUE, NEVER);
    key.hasElements = true;
    key.newest = before.newest() + step;
    key.loadPace(in, before.anchor() + step, step);
    key.time = key.newest + Math.max(0, in.offset());
    time.moveWindow(key, key.time);
    planChange(key);
    loadOwn(in, key, key.newest);
  }

  /** Takes the steps that are due by a time, and returns false if the key has ended. */
  private boolean runTo(E key, long limit, boolean elementFollows) {
    for (long left = untilStep(key);
        left != NEVER && !isAfter(Stamps.deadline(key.time, left), limit);
        left = untilStep(key)) {
      long now = time.momentOfStep(Stamps.deadline(key.time, left), limit);
      boolean isLast = elementFollows && Stamps.deadline(key.time, left) == limit;
      if (!step(key, now, isLast)) {
        return false;
      }
      if (isLast) {
        break;
      }
    }
    return true;
  }

  protected final void moveWindow(E key, long now) {
    key.time = later(key.time, now);
    time.moveWindow(key, key.time);
    planChange(key);
  }

  /** Whether the key's window is as good as a new one, but for its time. */
  protected final boolean isEmpty(E key) {
    return time instanceof OwnTime
        ? key.window.terms().stream().allMatch(Timeline::isEmpty)
        : key.window.untilEmpty(key.time) <= 0;
  }

  final void planChange(E key) {
    long left = followsWindow(key) ? time.untilChange(key) : NEVER;
    key.changes = left != NEVER;
    key.changeAt = Stamps.deadline(key.time, Math.max(1, left));
  }

  private boolean storeNow(E key, T element) {
    long now = later(key.time, time.reach());
    if (!runTo(key, now, true)) {
      return false;
    }
    tellIgnored(key, element, key.window.prepare(element, now));
    key.window.commit(element);
    if (!key.window.ignoredLast()) {
      arriveAt(key, now);
    }
    return true;
  }

  private boolean storeInEventTime(OwnTime own, E key, T element) {
    ranOnToLast = -1;
    boolean allTakeIt = key.window.prepare(element, 0);
    EventTimeline<T, ?> leader = key.leader();
    Outcome outcome = leader.outcome();
    // A source that gives nothing but timestamps from the future is as good as silent.
    if (!outcome.ignores() || leader.clock().nanosTo(leader.preparedTime()) <= 0) {
      own.silence.end();
    }
    long now = key.newest;
    if (!outcome.ignores()) {
      now += hear(own, key, leader, outcome.startsAfresh());
      if (now != key.newest && !runTo(key, now, true)) {
        return false;
      }
    }
    tellIgnored(key, element, allTakeIt);
    ranOnToLast = key.time - key.newest;
    key.window.commit(element);
    if (outcome.startsAfresh()) {
      onAfresh(key, leader.wallClock());
    }
    if (!outcome.ignores()) {
      key.newest = now;
      arriveAt(key, now);
    } else if (!key.window.ignoredLast()) {
      arriveAt(key, key.time);
    }
    return true;
  }

  /** Tells the pace of the prepared element, and returns how far that moves the key's time on. */
  private long hear(OwnTime own, E key, EventTimeline<T, ?> leader, boolean isAfresh) {
    EventClock clock = leader.clock();
    Instant stamped = leader.preparedTime();
    long step = clock.hasBegun() ? Math.min(Math.max(0, clock.nanosTo(stamped)), LONGEST_GAP) : 0;
    if (isAfter(key.time, key.newest + step)) {
      key.waitLonger(own.pace);
    }
    key.heard(
        own.pace,
        step > 0 || isAfresh || !clock.hasBegun() ? stamped : clock.newest(),
        step,
        isAfresh,
        leader);
    if (clock.hasBegun() || !key.isExpected) {
      return step;
    }
    // It has been silent since the first timestamp of any key, unless one of the two clocks is
    // wrong.
    return Math.max(
        0,
        Math.min(
            Instants.nanosBetween(requireNonNull(own.pace.start()), stamped),
            own.pace.positionOfLead()));
  }

  private void arriveAt(E key, long now) {
    key.time = now;
    key.hasElements = true;
    planChange(key);
    onElement(key);
  }

  private void tellIgnored(E key, T element, boolean allTakeIt) {
    if (!allTakeIt) {
      notices.add(key.window.listeners(), element);
    }
  }
}
