package io.github.watermarks.internal.running;

import static io.github.watermarks.internal.store.Stamps.NEVER;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.github.watermarks.internal.keys.SavedPace;
import io.github.watermarks.internal.plan.Plan;
import io.github.watermarks.internal.snapshot.SnapshotReader;
import io.github.watermarks.internal.snapshot.SnapshotWriter;
import io.github.watermarks.internal.time.EventClock;
import io.github.watermarks.internal.time.HostClock;
import io.github.watermarks.internal.time.Instants;
import io.github.watermarks.internal.time.Pace;
import io.github.watermarks.internal.time.Silence;
import io.github.watermarks.internal.timed.TimedState;
import io.github.watermarks.internal.timeline.EventTimeline;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Each key goes by its own timestamps. A quiet one runs on at the {@link Pace} of the others and,
 * while all are quiet, at that of the clock.
 */
public final class OwnTime extends KeyTime {
  /** The timestamp that the pace has reached, and the position that stands for it. */
  public record Lead(Instant date, long position) {}

  final Pace pace;
  final Silence silence;
  private final HostClock clocks;

  /** By the wall clock. It dates the keys that are expected, if no timestamp comes. */
  @Nullable Instant begun;

  OwnTime(Plan<?, ?> plan, HostClock clocks) {
    this.clocks = clocks;
    this.pace = new Pace(plan.longestSpan(term -> true));
    this.silence = new Silence(clocks);
  }

  public long slack() {
    return pace.slack();
  }

  /** The nanoseconds for which no key has been heard. */
  public long silence() {
    return silence.nanos();
  }

  /** Null before the first timestamp. */
  public @Nullable Lead lead() {
    return pace.start() == null ? null : new Lead(pace.lead(), pace.positionOfLead());
  }

  /** Lets a key's window run on to some nanoseconds past its newest timestamp, with no steps. */
  public void runOn(RunningKey<?, ?, ?> key, long nanos) {
    moveWindow(key, key.newest + nanos);
  }

  @Override
  public long start() {
    begun = begun == null ? Instant.ofEpochMilli(clocks.wallMillis()) : begun;
    return 0;
  }

  @Override
  public Instant dateOf(RunningKey<?, ?, ?> key, long time) {
    EventClock clock = key.leader().clock();
    Instant newest =
        clock.hasBegun() ? clock.newest() : requireNonNullElse(pace.start(), requireNonNull(begun));
    return Instants.plusNanos(newest, time - key.newest);
  }

  @Override
  long placeOf(RunningKey<?, ?, ?> key, long time) {
    return key.positionAt(pace, time - key.newest);
  }

  @Override
  long timeAt(RunningKey<?, ?, ?> key, long place) {
    return key.newest + key.nanosAt(pace, place);
  }

  @Override
  public long reach() {
    return pace.reach(silence.nanos());
  }

  @Override
  long deadlineOf(long place) {
    return silence.isHeld()
        ? TimedState.NO_DEADLINE
        : TimedState.deadlineAt(silence.momentOf(pace.silenceUntil(place), pace.slack()));
  }

  /** Each step at its own time, so that a replay gives what a live run would have. */
  @Override
  long momentOfStep(long due, long limit) {
    return due;
  }

  @Override
  void moveWindow(RunningKey<?, ?, ?> key, long time) {
    for (EventTimeline<?, ?> term : key.window.eventTerms()) {
      term.runOn(time - key.newest);
    }
  }

  @Override
  long untilChange(RunningKey<?, ?, ?> key) {
    long soonest = NEVER;
    for (EventTimeline<?, ?> term : key.window.eventTerms()) {
      soonest = Math.min(soonest, term.untilRunOnChange());
    }
    return soonest;
  }

  @Override
  void hold(boolean held) {
    silence.hold(held);
  }

  @Override
  public void save(SnapshotWriter out) {
    SavedPace.write(out, pace);
    out.whole(silence.nanos());
    out.optional(begun);
  }

  @Override
  public void load(SnapshotReader in) {
    SavedPace.read(in, pace);
    silence.restore(in.nanos());
    begun = in.flag() ? in.instant() : null;
  }
}
