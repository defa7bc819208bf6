package io.github.watermarks.tracker;

import static io.github.watermarks.core.store.Stamps.NEVER;
import static io.github.watermarks.core.store.Stamps.isAfter;
import static io.github.watermarks.core.store.Stamps.later;

import io.github.watermarks.core.Plan;
import io.github.watermarks.core.state.WindowState;
import io.github.watermarks.tracker.time.SchedulerClock;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A {@link WindowState} behind this object's lock, with two ways past it: an element below the
 * floor of a max needs no write at all, and a busy window has {@link Stripes}.
 *
 * <p>Each change has two halves. Under the lock it updates the window and leaves values in the
 * outlets, which fixes their order. Outside the lock it drains the outlets and updates the timer.
 * The lock is a monitor: unlike a lock that parks, it is allowed on Reactor's non-blocking threads.
 *
 * <p>The clock may be read before the lock is taken. A call then counts as of the latest reading
 * that the window has seen, which is a moment within that call.
 */
abstract class GuardedWindow<T, R> {

  // A window is busy after a streak of this many stores in this time. A reading may end a streak.
  private static final int BUSY_STORES = 64;
  private static final long BUSY_NANOS = 10_000_000;

  /** Stripes are made anew after this long, so that a window that has gone quiet is small again. */
  private static final long STRIPES_NANOS = 1_000_000_000;

  private volatile @Nullable T floor;
  private volatile long floorUntil;
  private volatile @Nullable Stripes<T> stripes;

  // Guarded by the lock.
  WindowState<T, R> windowState;
  long present;
  long lastSeen;
  private int streak;
  private long streakStart;

  GuardedWindow(WindowState<T, R> windowState, long now) {
    this.windowState = windowState;
    this.present = now;
    this.lastSeen = now;
    this.streakStart = now;
  }

  abstract Plan<T, R> plan();

  /** Whether a subscriber has to hear of each change. */
  abstract boolean isWatched();

  /**
   * Under the lock, after a store. Returns false if that came to nothing and has to be repeated.
   */
  abstract boolean stored(T element, boolean newMark);

  /** The half outside the lock. */
  abstract void deliver(boolean newMark);

  /** The nanoseconds after its last store at which the window ends. */
  long idle() {
    return NEVER;
  }

  /** Under the lock, before a store. Returns false if the window has ended. */
  boolean isOpen() {
    return true;
  }

  /** Under the lock, after an element that was not stored. */
  void notStored() {}

  /** Whether readers go by a {@link KnownMark}. */
  boolean isMarkKnown() {
    return false;
  }

  /** Under the lock, before the window moves or changes. Returns the time to go by. */
  long beforeChange(long now) {
    return now;
  }

  /** Starts a store again, outside the lock. */
  boolean storeAgain(T element, long now, @Nullable Told<T> told) {
    return storeLocked(element, now, told);
  }

  /**
   * With no way past the lock, the clock is read under it. Threads that meet there then take long
   * turns, where they would otherwise pass the window's cache lines back and forth for each call.
   */
  final boolean store(T element, SchedulerClock clock) {
    return hasShortcut() ? store(element, clock.now()) : storeLocked(element, 0, clock, null);
  }

  final boolean hasShortcut() {
    return floor != null || stripes != null;
  }

  /** Stores an element, and returns whether it set a new mark. */
  final boolean store(T element, long now) {
    // In this order: a floor that is newer than its deadline is right for at least as long.
    return (isAfter(now, floorUntil) || !isBelowFloor(element)) && enter(element, now);
  }

  final boolean isBelowFloor(T element) {
    T lowest = floor;
    return lowest != null && plan().isMoot(element, lowest);
  }

  /** Stores an element whatever the floor, through a stripe or else the lock. */
  final boolean enter(T element, long now) {
    Stripes<T> shortcut = stripes;
    return (shortcut == null || !shortcut.offer(element, now)) && storeLocked(element, now, null);
  }

  final boolean storeLocked(T element, long now, @Nullable Told<T> told) {
    return storeLocked(element, now, null, told);
  }

  /** A clock, if one is given, takes the place of {@code now}. */
  private boolean storeLocked(
      T element, long now, @Nullable SchedulerClock clock, @Nullable Told<T> told) {
    Told<T> toTell = null;
    boolean done = false;
    boolean newMark = false;
    synchronized (this) {
      now = clock == null ? now : clock.now();
      if (stripes != null && joinStripe(stripes, element, now)) {
        return false;
      }
      catchUp(now);
      if (isOpen()) {
        try {
          toTell = prepare(element, told);
          if (toTell == null) {
            newMark = windowState.commit(element);
            lastSeen = present;
            done = stored(element, newMark);
          }
        } finally {
          if (done) {
            offerShortcuts();
          } else {
            notStored();
          }
        }
      }
    }
    deliver(newMark);
    if (toTell != null) {
      toTell.tell(element);
    }
    return done ? newMark : storeAgain(element, now, toTell == null ? told : toTell);
  }

  /** Under the lock: brings the window up to the present, for anything but a store. */
  final void advance(long now) {
    endStreak();
    advanceInPassing(now);
  }

  /** Under the lock: stripes are of no use to a window whose every reading has to close them. */
  final void endStreak() {
    streak = 0;
  }

  /** Under the lock: {@link #advance}, with the streak of stores left as it is. */
  final void advanceInPassing(long now) {
    catchUp(now);
    windowState.advance(present);
  }

  /** Under the lock: from now on each store comes through it, until the next opens a way past. */
  final void closeShortcuts() {
    catchUp(present);
    stripes = null;
    floor = null;
  }

  /** Under the lock: replaces the contents. */
  final void replace(WindowState<T, R> contents, long now) {
    closeShortcuts();
    windowState = contents;
    advance(now);
  }

  /** Under the lock: gives the result to one callback, or what computing it threw to the other. */
  final void offerResult(Consumer<@Nullable R> onResult, Consumer<Throwable> onFailure) {
    R result;
    try {
      result = windowState.result();
    } catch (Throwable failure) {
      onFailure.accept(failure);
      return;
    }
    onResult.accept(result);
  }

  private @Nullable Told<T> prepare(T element, @Nullable Told<T> told) {
    boolean taken = windowState.prepare(element, present);
    if (told != null) {
      told.holdTo(windowState);
    }
    return taken ? null : Told.more(told, windowState);
  }

  private void catchUp(long now) {
    now = beforeChange(now);
    Stripes<T> current = stripes;
    if (current != null) {
      lastSeen = current.close(lastSeen);
      now = later(now, lastSeen);
      if (now - current.madeAt > STRIPES_NANOS) {
        stripes = null;
      }
    }
    present = later(present, now);
    // An element that has left the window must not stay reachable.
    if (floor != null && isAfter(present, floorUntil)) {
      floor = null;
    }
  }

  private boolean joinStripe(Stripes<T> current, T element, long now) {
    // A store between two readings would only open a stripe for the next reading to close.
    if (streak == 0 || isWatched()) {
      return false;
    }
    if (current.isCrowded()) {
      catchUp(now);
      current = current.doubled(windowState, present);
      stripes = current;
    }
    now = later(now, present);
    long steady = Math.min(windowState.steadyFor(now), idle() - 1 - Math.max(0, now - lastSeen));
    return steady >= 0 && current.openAndOffer(element, now, deadline(now, steady), isMarkKnown());
  }

  private void offerShortcuts() {
    if (plan().order() != null && idle() == NEVER) {
      publishFloor();
    }
    if (++streak == BUSY_STORES) {
      if (stripes == null && floor == null && present - streakStart < BUSY_NANOS && !isWatched()) {
        stripes = Stripes.of(windowState, present);
      }
      streak = 1;
      streakStart = present;
    }
  }

  private void publishFloor() {
    T lowest = windowState.floor();
    long steady = lowest == null ? -1 : windowState.steadyFor(present);
    // While a timer is at work, each store also has to check that its scheduler is.
    if (steady < 0 || (steady != NEVER && isWatched())) {
      lowest = null;
    } else if (floorUntil != deadline(present, steady)) {
      floor = null;
      floorUntil = deadline(present, steady);
    }
    if (floor != lowest) {
      floor = lowest;
    }
  }

  static long deadline(long now, long steady) {
    return now + Math.min(steady, NEVER / 2);
  }
}
