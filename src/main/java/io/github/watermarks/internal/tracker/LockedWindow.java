package io.github.watermarks.internal.tracker;

import static io.github.watermarks.internal.store.Stamps.later;
import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.github.watermarks.internal.snapshot.Contents;
import io.github.watermarks.internal.store.Stamps;
import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.timeline.WindowState;
import io.github.watermarks.internal.tracker.fastpath.FastPath;
import io.github.watermarks.internal.window.Boxes;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A {@link WindowState} that threads share, behind this object's monitor, which no other class
 * takes. Unlike a lock that parks, a monitor is allowed on Reactor's non-blocking threads.
 *
 * <p><strong>Design.</strong> This class is right by itself. Its {@link FastPath} only lets some
 * calls skip the lock, and can be read afterwards.
 *
 * <ul>
 *   <li><em>State:</em> the window, the {@code present} that it has been moved on to, and when it
 *       last stored an element. The present only moves back when the contents are replaced.
 *   <li><em>Every call</em> first enters the {@link ReentryGuard}, so a user's function that calls
 *       back is refused before it can wait for anything.
 *   <li><em>Under the lock</em> it starts with {@link #catchUp}, which drains the fast path and
 *       then reads the clock. That reading is where a locked store, read or reset takes effect.
 *   <li><em>A store</em> prepares, which may throw and changes nothing, and then commits. If a
 *       listener has to hear that the element is ignored, it lets go, tells it, and tries again.
 *   <li><em>The {@link WindowOwner}</em> is offered each result under the lock, together with the
 *       time of the next change, so that none falls between the two. It delivers afterwards. It can
 *       close the window, which then takes and gives nothing.
 *   <li><em>Lock order:</em> this monitor, and then a stripe or one of the owner's. None of those
 *       is held while another is taken.
 * </ul>
 */
final class LockedWindow<T, R> {
  /**
   * A copy of the contents at a time of the wall clock, and the nanoseconds since the last element.
   */
  record Saved(Contents contents, long wallMillis, long silence) {}

  private final TrackerSetup<T, R> setup;
  private final WindowOwner<T, R> owner;
  private final FastPath<T, R> fastPath;

  /** A copy, which saves the shortest store a load. */
  private final boolean callsUser;

  @GuardedBy("this")
  private WindowState<T, R> state;

  @GuardedBy("this")
  private long present;

  @GuardedBy("this")
  private long lastStore;

  LockedWindow(TrackerSetup<T, R> setup, WindowOwner<T, R> owner, Origin origin, long now) {
    this.setup = setup;
    this.owner = owner;
    this.fastPath = new FastPath<>(setup.publishesReadings, now);
    this.callsUser = setup.callsUser;
    this.state = setup.plan.open(origin);
    this.present = now;
    this.lastStore = now;
  }

  StoreOutcome store(T element, @Nullable IgnoredNotice<T> notice) {
    while (true) {
      StoreOutcome outcome = attempt(element, notice);
      if (outcome != StoreOutcome.TELL_LISTENERS) {
        return outcome;
      }
      requireNonNull(notice).tell(element);
    }
  }

  /** A combiner or reducer may throw. Watchers need not hear of this: their timer is due. */
  Optional<R> read() {
    setup.guard.check();
    FastPath.Reading<R> reading = fastPath.read(setup.clock);
    if (reading != null) {
      return reading.value();
    }
    long[] entered = setup.guard.enter();
    try {
      synchronized (this) {
        long left = advance();
        if (left > 0) {
          return readAndPublish(left);
        }
      }
    } finally {
      ReentryGuard.exit(entered);
    }
    owner.deliver(false);
    return Optional.empty();
  }

  /** Moves on to the present, and tells the watchers. */
  @SuppressWarnings("GuardedBy") // whileOpen holds the lock
  void refresh() {
    whileOpen(left -> announce(left));
    owner.deliver(false);
  }

  /**
   * Gives the result, or what computing it threw, to a new watcher. The caller sees to the timer.
   */
  @SuppressWarnings("GuardedBy") // whileOpen holds the lock
  void welcome(Consumer<@Nullable R> onResult, Consumer<Throwable> onFailure) {
    whileOpen(
        left -> {
          fastPath.removeFloor();
          offerResult(onResult, onFailure);
          owner.refreshIn(Math.min(left, state.untilChange(present)), present, false);
        });
  }

  /**
   * Replaces the contents, and goes by the clock from here on, even if that has moved back. Returns
   * false if the window is closed.
   */
  @SuppressWarnings("GuardedBy") // whileOpen holds the lock
  boolean replace(WindowState<T, R> contents, long contentsLastStore) {
    boolean replaced =
        whileOpen(
            unused -> {
              fastPath.removeFloor();
              state = contents;
              present = setup.clock.now();
              lastStore = contentsLastStore;
              owner.replaced();
              announce(advance());
            });
    owner.deliver(false);
    return replaced;
  }

  /** Null if the window is closed. */
  @SuppressWarnings("GuardedBy") // whileOpen holds the lock
  @Nullable Saved save() {
    AtomicReference<@Nullable Saved> saved = new AtomicReference<>();
    whileOpen(
        unused -> {
          long wallMillis = setup.clock.ticks() ? setup.clock.wallMillis() : 0;
          saved.set(new Saved(Contents.of(state), wallMillis, Math.max(0, present - lastStore)));
        });
    return saved.get();
  }

  /** Lets the owner look at the window, open or not, and close it. */
  <V> V visit(Function<WindowState<?, ?>, V> visitor) {
    long[] entered = setup.guard.enter();
    try {
      synchronized (this) {
        catchUp();
        return visitor.apply(state);
      }
    } finally {
      ReentryGuard.exit(entered);
      owner.deliver(false);
    }
  }

  private StoreOutcome attempt(T element, @Nullable IgnoredNotice<T> notice) {
    StoreOutcome outcome = null;
    long[] entered = setup.guard.enter();
    try {
      synchronized (this) {
        outcome = storeLocked(element, notice);
        return outcome;
      }
    } finally {
      ReentryGuard.exit(entered);
      owner.deliver(outcome == StoreOutcome.NEW_MARK);
    }
  }

  @GuardedBy("this")
  private StoreOutcome storeLocked(T element, @Nullable IgnoredNotice<T> notice) {
    if (!owner.isWatched() && fastPath.offerAfterWaiting(element, setup.clock)) {
      return StoreOutcome.STORED;
    }
    catchUp();
    if (owner.lifeLeft(state, lastStore, present) <= 0) {
      return StoreOutcome.CLOSED;
    }
    boolean allTakeIt = state.prepare(element, present);
    if (notice != null && notice.isDue(state, allTakeIt)) {
      return StoreOutcome.TELL_LISTENERS;
    }
    boolean newMark = state.commit(element);
    lastStore = !allTakeIt && state.ignoredLast() ? lastStore : present;
    if (!owner.accept(state, present)) {
      return StoreOutcome.REFUSED;
    }
    if (newMark) {
      owner.offerMark(element);
    }
    long left = owner.lifeLeft(state, lastStore, present);
    fastPath.noteStore(present);
    reopenFastPath(left);
    announce(left);
    return newMark ? StoreOutcome.NEW_MARK : StoreOutcome.STORED;
  }

  /** Moves on and, unless that closes the window, runs an action on its life left. */
  private boolean whileOpen(LongConsumer action) {
    long[] entered = setup.guard.enter();
    try {
      synchronized (this) {
        long left = advance();
        if (left > 0) {
          action.accept(left);
          return true;
        }
      }
    } finally {
      ReentryGuard.exit(entered);
    }
    owner.deliver(false);
    return false;
  }

  /** Moves the window on to the clock's reading, and returns its life left. */
  @GuardedBy("this")
  private long advance() {
    catchUp();
    state.advance(present);
    return owner.lifeLeft(state, lastStore, present);
  }

  @GuardedBy("this")
  private void catchUp() {
    lastStore = fastPath.drain(lastStore);
    present = later(later(present, lastStore), setup.clock.now());
  }

  @GuardedBy("this")
  private void announce(long left) {
    if (left <= 0) {
      return;
    }
    if (!owner.isWatched()) {
      owner.refreshIn(left, present, true);
      return;
    }
    owner.refreshIn(Math.min(left, state.untilChange(present)), present, true);
    offerResult(owner::offer, owner::offerFailure);
  }

  @GuardedBy("this")
  private void offerResult(Consumer<@Nullable R> onResult, Consumer<Throwable> onFailure) {
    R result;
    try {
      result = state.result();
    } catch (Throwable failure) {
      onFailure.accept(failure);
      return;
    }
    onResult.accept(result);
  }

  // All below is about skipping the lock.

  /** Stores an element without the lock, or returns false with nothing changed. */
  boolean tryStore(T element) {
    return fastPath.isOpen() && tryStore(element, setup.timeOfStore());
  }

  /** The same, for a caller that has just read the clock. */
  boolean tryStore(T element, long now) {
    // Any other element can have a compareTo or doubleValue of the user's.
    if (!callsUser && Boxes.isNumber(element)) {
      return fastPath.offer(element, now);
    }
    long[] entered = setup.guard.enter();
    try {
      return fastPath.offer(element, now);
    } finally {
      ReentryGuard.exit(entered);
    }
  }

  /** For a caller of {@code value}, who may well come again. */
  @GuardedBy("this")
  private Optional<R> readAndPublish(long left) {
    Optional<R> value = Optional.ofNullable(state.result());
    if (fastPath.noteRead(present)) {
      reopenFastPath(left);
      fastPath.publish(
          value, Stamps.deadline(present, Math.min(state.untilChange(present), left) - 1));
    }
    return value;
  }

  @GuardedBy("this")
  private void reopenFastPath(long left) {
    // With a watcher, it is a locked store that notices a timer that was lost.
    if (setup.hasFloor && !(setup.clock.ticks() && owner.isWatched())) {
      fastPath.openFloor(state, Stamps.deadline(present, left));
    } else if (left > 0 && !owner.isWatched()) {
      fastPath.openStripes(state, present, Stamps.deadline(present, left - 1));
    }
  }
}
