package io.github.watermarks.tracker;

import static io.github.watermarks.core.store.Stamps.NEVER;

import io.github.watermarks.core.Plan;
import io.github.watermarks.core.state.WindowState;
import io.github.watermarks.snapshot.Codecs;
import io.github.watermarks.snapshot.Contents;
import io.github.watermarks.snapshot.SnapshotReader;
import io.github.watermarks.snapshot.SnapshotWriter;
import io.github.watermarks.tracker.outlets.BacklogOutlet;
import io.github.watermarks.tracker.outlets.FluxHot;
import io.github.watermarks.tracker.outlets.LatestOutlet;
import io.github.watermarks.tracker.outlets.Outlets;
import io.github.watermarks.tracker.time.ExpiryTimer;
import io.github.watermarks.tracker.time.SchedulerClock;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import reactor.core.publisher.Flux;

/** The one window of a tracker or live flow, with its subscribers and its timer. */
public final class SharedWindow<T, R> extends GuardedWindow<T, R> {

  private final Plan<T, R> plan;
  private final SchedulerClock clock;
  private final boolean clocked;
  private final ExpiryTimer timer;
  private final Outlets<LatestOutlet<R>> watchers = new Outlets<>();
  private final Outlets<BacklogOutlet<T>> markListeners = new Outlets<>();
  private final KnownMark<R> known = new KnownMark<>();
  private volatile OptionalLong deadline = OptionalLong.empty();

  public SharedWindow(Plan<T, R> plan, SchedulerClock clock) {
    super(plan.windowStates().get(), clock.now());
    this.plan = plan;
    this.clock = clock;
    this.clocked = clock.ticks();
    this.timer =
        new ExpiryTimer(
            clock,
            () -> deadline,
            this::expire,
            rejection -> watchers.list().forEach(outlet -> outlet.reject(rejection)));
  }

  /** Stores an element, and returns whether it set a new mark. */
  public boolean store(T element) {
    // With no clock, a floor has no deadline.
    return clocked ? store(element, clock) : !isBelowFloor(element) && enter(element, 0);
  }

  public Optional<R> value() {
    KnownMark.Reading<R> reading = known.read(clock);
    return reading == null ? valueLocked() : reading.value();
  }

  public void reset() {
    replaceContents(plan.windowStates().get());
  }

  public byte[] snapshot(Codecs codecs) {
    SnapshotWriter writer = SnapshotWriter.ofOneWindow(plan, codecs);
    Contents contents;
    long now = clock.now();
    long wallMillis = wallMillis();
    synchronized (this) {
      advance(now);
      contents = Contents.of(windowState, wallMillis);
    }
    writer.add(contents);
    return writer.finish();
  }

  public void restore(byte[] snapshot, Codecs codecs) {
    replaceContents(
        SnapshotReader.readOneWindow(snapshot, plan, codecs, clock.now(), wallMillis()));
  }

  /** The current result, and then each change. */
  public Flux<Optional<R>> changes() {
    return FluxHot.create(
        "changes",
        actual -> {
          LatestOutlet<R> outlet = new LatestOutlet<>(actual, clock, true);
          watch(outlet);
          outlet.open(null, () -> unwatch(outlet));
        });
  }

  /** The elements that set a new mark from now on. */
  public Flux<T> newMarks() {
    return FluxHot.create(
        "newHigh",
        actual -> {
          BacklogOutlet<T> outlet = new BacklogOutlet<>(actual, clock);
          markListeners.add(outlet);
          outlet.open(null, () -> markListeners.remove(outlet));
        });
  }

  /** For an outlet that is not open yet. */
  public void watch(LatestOutlet<R> outlet) {
    long now = clock.now();
    synchronized (this) {
      closeShortcuts();
      advance(now);
      offerResult(outlet::offer, outlet::offerFailure);
      // The deadline of earlier watchers stands: they may not have heard of what just expired.
      if (watchers.add(outlet)) {
        aim();
      }
    }
    timer.update();
  }

  public void unwatch(LatestOutlet<R> outlet) {
    synchronized (this) {
      if (watchers.remove(outlet)) {
        deadline = OptionalLong.empty();
      }
    }
    timer.update();
  }

  @Override
  Plan<T, R> plan() {
    return plan;
  }

  @Override
  boolean isWatched() {
    return !watchers.isEmpty();
  }

  @Override
  boolean isMarkKnown() {
    return known.isPublished();
  }

  /** A change that readers of the known mark have missed must not date from before them. */
  @Override
  long beforeChange(long now) {
    if (!known.isPublished()) {
      return now;
    }
    known.retract();
    return clock.now();
  }

  @Override
  boolean stored(T element, boolean newMark) {
    if (newMark) {
      known.noteNewMark();
    }
    if (newMark && !markListeners.isEmpty()) {
      markListeners.list().forEach(outlet -> outlet.offer(element));
    }
    announce();
    return true;
  }

  @Override
  void deliver(boolean newMark) {
    if (newMark) {
      markListeners.drain();
    }
    if (isWatched()) {
      watchers.drain();
      timer.update();
    }
  }

  /** Watchers need not hear of it: whatever this expires, their timer is already due for. */
  private synchronized Optional<R> valueLocked() {
    if (plan.order() == null) {
      advance(clock.now());
      return Optional.ofNullable(windowState.result());
    }
    advanceInPassing(clock.now());
    Optional<R> mark = Optional.ofNullable(windowState.result());
    long until = deadline(present, windowState.untilExpiry(present) - 1);
    if (!known.isSteady(until)) {
      endStreak();
    } else if (hasShortcut()) {
      known.publish(mark, until);
    }
    return mark;
  }

  private void replaceContents(WindowState<T, R> contents) {
    long now = clock.now();
    synchronized (this) {
      replace(contents, now);
      announce();
    }
    deliver(false);
  }

  private void expire() {
    long now = clock.now();
    synchronized (this) {
      advance(now);
      announce();
    }
    deliver(false);
  }

  /** The deadline is taken with the result, so that no expiry falls between. */
  private void announce() {
    if (isWatched()) {
      List<LatestOutlet<R>> outlets = watchers.list();
      offerResult(
          result -> outlets.forEach(outlet -> outlet.offer(result)),
          failure -> outlets.forEach(outlet -> outlet.offerFailure(failure)));
      aim();
    }
  }

  private void aim() {
    long left = windowState.untilExpiry(present);
    deadline = left == NEVER ? OptionalLong.empty() : OptionalLong.of(present + left);
  }

  private long wallMillis() {
    return clock.ticks() ? clock.wallMillis() : 0;
  }
}
