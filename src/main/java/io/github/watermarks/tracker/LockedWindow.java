package io.github.watermarks.tracker;

import static io.github.watermarks.core.store.Stamps.NEVER;
import static io.github.watermarks.core.store.Stamps.later;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.github.watermarks.core.keys.KeyRules;
import io.github.watermarks.core.store.Stamps;
import io.github.watermarks.core.window.Origin;
import io.github.watermarks.core.window.WindowState;
import io.github.watermarks.snapshot.Contents;
import io.github.watermarks.tracker.fastpath.FastPath;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A {@link WindowState} that threads share, behind this object's monitor. Unlike a lock that parks,
 * a monitor is allowed on Reactor's non-blocking threads.
 *
 * <p><strong>Design.</strong> This class is right by itself. Its {@link FastPath} only lets some
 * calls skip the lock, and can be read afterwards.
 *
 * <ul>
 *   <li><em>State:</em> the window, the {@code present} that it has been moved on to, and when it
 *       last stored an element. The present only moves back when the contents are replaced.
 *   <li><em>Every change</em> starts with {@link #catchUp}, which drains the fast path and then
 *       reads the clock. That reading is where a locked store, read or reset takes effect.
 *   <li><em>A store</em> prepares, which may throw and changes nothing, and then commits. It calls
 *       no listener and no subscriber, and returns an outcome instead.
 *   <li><em>The owner</em>, a {@link SharedWindow} or a {@link KeyCell}, holds the same monitor
 *       around a change and what follows from it. There it leaves results in the subscribers'
 *       outlets, which fixes their order, and sets the timer's deadline. It delivers, and updates
 *       the timer, once it has let go.
 *   <li><em>Lock order:</em> this monitor, and then a stripe, an outlet, the list of keys or a
 *       schedule. None of those is held while another is taken.
 *   <li><em>Users' functions</em> run under the monitor, and inside the {@link ReentryGuard}.
 * </ul>
 */
final class LockedWindow<T, R> {

  private final TrackerSetup<T, R> setup;
  private final FastPath<T, R> fastPath;

  /** A copy, which saves the shortest store a load. */
  private final boolean callsUser;

  @GuardedBy("this")
  private WindowState<T, R> state;

  @GuardedBy("this")
  private long present;

  @GuardedBy("this")
  private long lastSeen;

  LockedWindow(TrackerSetup<T, R> setup, Origin origin, long now) {
    this.setup = setup;
    this.fastPath = new FastPath<>(setup.plan().isMark(), now);
    this.callsUser = setup.callsUser();
    this.state = setup.plan().open(origin);
    this.present = now;
    this.lastSeen = now;
  }

  /** With {@code watched}, a subscriber has to hear of each change, so none may skip the lock. */
  @GuardedBy("this")
  StoreOutcome store(T element, IgnoredNotice<T> notice, boolean watched) {
    long[] entered = setup.guard().enter();
    try {
      if (!watched && fastPath.offerAfterWaiting(element, setup.clock())) {
        return StoreOutcome.STORED;
      }
      catchUp();
      if (untilIdle() <= 0 && !isEmpty()) {
        return StoreOutcome.KEY_ENDED;
      }
      if (notice.isDue(state, state.prepare(element, present))) {
        return StoreOutcome.TELL_LISTENERS;
      }
      boolean newMark = state.commit(element);
      lastSeen = present;
      fastPath.noteStore(present);
      reopenFastPath(watched);
      return newMark ? StoreOutcome.NEW_MARK : StoreOutcome.STORED;
    } finally {
      ReentryGuard.exit(entered);
    }
  }

  /** Moves the window on to the clock's reading. */
  @GuardedBy("this")
  void advance() {
    long[] entered = setup.guard().enter();
    try {
      catchUp();
      state.advance(present);
    } finally {
      ReentryGuard.exit(entered);
    }
  }

  /** The result as of the last store or advance. A combiner or reducer may throw. */
  @GuardedBy("this")
  @Nullable R result() {
    long[] entered = setup.guard().enter();
    try {
      return state.result();
    } finally {
      ReentryGuard.exit(entered);
    }
  }

  /** The {@link #result} for a caller of {@code value}, who may well come again. */
  @GuardedBy("this")
  Optional<R> read(boolean watched) {
    Optional<R> value = Optional.ofNullable(result());
    if (fastPath.noteRead(present)) {
      reopenFastPath(watched);
      fastPath.publish(
          value, Stamps.deadline(present, Math.min(state.untilChange(present), untilIdle()) - 1));
    }
    return value;
  }

  /** Gives the result to one callback, or what computing it threw to the other. */
  @GuardedBy("this")
  void offerResult(Consumer<@Nullable R> onResult, Consumer<Throwable> onFailure) {
    R result;
    try {
      result = result();
    } catch (Throwable failure) {
      onFailure.accept(failure);
      return;
    }
    onResult.accept(result);
  }

  /** Replaces the contents, and goes by the clock from here on, even if that has moved back. */
  @GuardedBy("this")
  void replace(WindowState<T, R> contents, long contentsLastSeen) {
    advance();
    fastPath.removeFloor();
    state = contents;
    present = setup.clock().now();
    lastSeen = contentsLastSeen;
    advance();
  }

  /** A copy of the contents as of the last advance. */
  @GuardedBy("this")
  Contents save(long wallMillis) {
    long[] entered = setup.guard().enter();
    try {
      return Contents.of(state, wallMillis);
    } finally {
      ReentryGuard.exit(entered);
    }
  }

  @GuardedBy("this")
  long present() {
    return present;
  }

  /** The nanoseconds since the last element. */
  @GuardedBy("this")
  long silence() {
    return Math.max(0, present - lastSeen);
  }

  @GuardedBy("this")
  boolean isEmpty() {
    return state.untilEmpty(present) <= 0;
  }

  /** The nanoseconds until time alone changes the result, or {@code NEVER}. */
  @GuardedBy("this")
  long untilChange() {
    return state.untilChange(present);
  }

  @GuardedBy("this")
  long lifeLeft(KeyRules rules) {
    return rules.lifeLeft(state, lastSeen, present);
  }

  @GuardedBy("this")
  List<Optional<Instant>> ends() {
    return KeyRules.endsOf(state);
  }

  @GuardedBy("this")
  private long untilIdle() {
    return setup.idle() == NEVER ? NEVER : setup.idle() - silence();
  }

  @GuardedBy("this")
  private void catchUp() {
    lastSeen = fastPath.drain(lastSeen);
    present = later(later(present, lastSeen), setup.clock().now());
  }

  // All below is about skipping the lock.

  /** Stores an element without the lock, or returns false with nothing changed. */
  boolean tryStore(T element) {
    return callsUser ? guarded(() -> offer(element)) : offer(element);
  }

  /** The same, for a caller that has just read the clock. */
  boolean tryStore(T element, long now) {
    return callsUser ? guarded(() -> fastPath.offer(element, now)) : fastPath.offer(element, now);
  }

  private boolean offer(T element) {
    return fastPath.isBelowFloor(element)
        || (fastPath.hasStripes() && fastPath.offer(element, setup.clock().now()));
  }

  private boolean guarded(BooleanSupplier store) {
    long[] entered = setup.guard().enter();
    try {
      return store.getAsBoolean();
    } finally {
      ReentryGuard.exit(entered);
    }
  }

  /** The result without the lock, or null if the reader has to take it. */
  FastPath.@Nullable Reading<R> tryRead() {
    return fastPath.read(setup.clock());
  }

  /** From now on every call takes the lock, until a store or read opens the fast path again. */
  @GuardedBy("this")
  void closeFastPath() {
    lastSeen = fastPath.drain(lastSeen);
  }

  @GuardedBy("this")
  private void reopenFastPath(boolean watched) {
    if (setup.plan().isMark() && !setup.clock().ticks()) {
      fastPath.openFloor(state);
    } else if (!watched) {
      fastPath.openStripes(state, present, Stamps.deadline(present, untilIdle() - 1));
    }
  }
}
