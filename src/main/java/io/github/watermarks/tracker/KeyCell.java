package io.github.watermarks.tracker;

import static io.github.watermarks.core.store.Stamps.NEVER;
import static io.github.watermarks.core.store.Stamps.later;

import io.github.watermarks.core.KeyRules;
import io.github.watermarks.core.Plan;
import io.github.watermarks.core.state.OperatorState;
import io.github.watermarks.snapshot.Contents;
import io.github.watermarks.snapshot.SavedKey;
import io.github.watermarks.snapshot.SnapshotWriter;
import io.github.watermarks.tracker.time.ExpiryTimer;
import java.time.Instant;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The window of one key. It is put in the map empty, counts as a key from its first element, and is
 * retired for good under its lock. A store that finds it retired starts again with a new one.
 */
final class KeyCell<K, T, R> extends GuardedWindow<T, R> {

  private enum State {
    PENDING,
    LIVE,
    RETIRED
  }

  private final KeyedWindows<K, T, R, ?> owner;
  private final K key;
  private State state = State.PENDING;

  /** The thread whose first element found no room, and which then has to make some. */
  private @Nullable Thread turnedAway;

  // Its entries in the owner's agendas may be early, since a store leaves them alone if it can.
  private Agenda.@Nullable Entry<KeyCell<K, T, R>> review;
  private Agenda.@Nullable Entry<KeyCell<K, T, R>> rank;

  KeyCell(KeyedWindows<K, T, R, ?> owner, K key, long now) {
    super(owner.plan.windowStates().get(), now);
    this.owner = owner;
    this.key = key;
  }

  /** The result, if the key is alive and has one. */
  @Nullable R value(long now) {
    synchronized (this) {
      if (isAliveAt(now)) {
        return windowState.result();
      }
    }
    deliver(false);
    return null;
  }

  /** Gives a new subscriber the result, and has the timer watch this key from now on. */
  void watch(long now, Consumer<@Nullable R> onResult, Consumer<Throwable> onFailure) {
    synchronized (this) {
      closeShortcuts();
      if (isAliveAt(now)) {
        offerResult(onResult, onFailure);
        scheduleReview(false);
        return;
      }
    }
    deliver(false);
  }

  /** Forgets the key if its time has come, and otherwise tells of any expiry. */
  void review(long now) {
    synchronized (this) {
      if (isAliveAt(now)) {
        announce();
        scheduleReview(true);
      }
    }
    deliver(false);
  }

  /** Gives way to a newcomer if it can. Returns false if it cannot, and is rightly the first. */
  boolean giveWayTo(OperatorState<?, ?> newcomer) {
    synchronized (this) {
      if (state == State.LIVE && !owner.rules.givesWay(windowState, newcomer)) {
        return updateRank();
      }
      if (state == State.LIVE) {
        retire();
      }
    }
    deliver(false);
    return true;
  }

  void remove() {
    synchronized (this) {
      if (state == State.LIVE) {
        retire();
      }
    }
    deliver(false);
  }

  void saveTo(SnapshotWriter writer) {
    long now = owner.clock.now();
    long wallMillis = owner.clock.wallMillis();
    Contents contents = null;
    long silence = 0;
    synchronized (this) {
      if (isAliveAt(now)) {
        contents = Contents.of(windowState, wallMillis);
        silence = present - lastSeen;
      }
    }
    if (contents == null) {
      deliver(false);
    } else {
      writer.add(key, silence, contents);
    }
  }

  /** Returns false if the cell is retired. It does not heed the limit, which the caller checked. */
  boolean restore(SavedKey<K, T, R> saved, long now) {
    synchronized (this) {
      if (state == State.RETIRED) {
        return false;
      }
      replace(saved.window(), now);
      lastSeen = saved.lastSeen();
      if (state == State.PENDING) {
        owner.size.incrementAndGet();
      }
      start();
      announce();
    }
    deliver(false);
    return true;
  }

  @Override
  Plan<T, R> plan() {
    return owner.plan;
  }

  @Override
  long idle() {
    return owner.rules.idle();
  }

  @Override
  boolean isWatched() {
    return owner.audience.watches(key);
  }

  @Override
  boolean isOpen() {
    if (state == State.PENDING) {
      // Until it was in the map, readers could find this key absent without leaving their time.
      present = later(present, owner.clock.now());
      return true;
    }
    if (state == State.LIVE && present - lastSeen >= idle()) {
      retire();
    }
    return state == State.LIVE;
  }

  @Override
  boolean stored(T element, boolean newMark) {
    if (state == State.PENDING) {
      if (KeyRules.isBlank(windowState, present)) {
        retire();
        return true;
      }
      if (!owner.reserveKey()) {
        retire();
        turnedAway = Thread.currentThread();
        return false;
      }
      start();
    }
    if (newMark) {
      owner.offerMark(key, element);
    }
    if (isWatched()) {
      announce();
      scheduleReview(false);
    }
    return true;
  }

  @Override
  void notStored() {
    if (state == State.PENDING) {
      retire();
    }
  }

  @Override
  boolean storeAgain(T element, long now, @Nullable Told<T> told) {
    if (turnedAway == Thread.currentThread()) {
      owner.makeRoom(windowState, present);
    }
    return owner.cellOf(key, now).storeLocked(element, now, told);
  }

  @Override
  void deliver(boolean newMark) {
    if (newMark) {
      owner.audience.ofMarks.drain();
    }
    if (isWatched()) {
      owner.audience.drain(key);
      owner.timer.update();
    }
  }

  private boolean isAliveAt(long now) {
    if (state == State.LIVE) {
      advance(now);
      if (owner.rules.lifeLeft(windowState, lastSeen, present) <= 0) {
        retire();
      }
    }
    return state == State.LIVE;
  }

  private void start() {
    state = State.LIVE;
    scheduleReview(true);
    if (owner.rules.displaces()) {
      updateRank();
    }
  }

  /** Subscribers hear of the end before the map lets a successor in. */
  private void retire() {
    closeShortcuts();
    if (state == State.LIVE) {
      owner.size.decrementAndGet();
      if (isWatched()) {
        owner.audience.offer(key, null);
      }
    }
    state = State.RETIRED;
    if (review != null) {
      owner.reviews.remove(review);
    }
    if (rank != null) {
      owner.byTimestamp.remove(rank);
    }
    owner.cells.remove(key, this);
  }

  private void announce() {
    if (isWatched()) {
      offerResult(
          result -> owner.audience.offer(key, result),
          failure -> owner.audience.offerFailure(key, failure));
    }
  }

  private void scheduleReview(boolean mayPostpone) {
    long left = owner.rules.lifeLeft(windowState, lastSeen, present);
    if (isWatched()) {
      left = Math.min(left, windowState.untilExpiry(present));
    }
    if (left == NEVER) {
      if (mayPostpone && review != null) {
        owner.reviews.remove(review);
      }
      return;
    }
    if (review == null) {
      review = new Agenda.Entry<>(this);
    }
    long time = owner.agendaTime(present) + Math.min(left, ExpiryTimer.MAX_DELAY);
    if (mayPostpone || !review.isListedBy(time)) {
      owner.reviews.put(review, time, 0);
    }
  }

  private boolean updateRank() {
    if (rank == null) {
      rank = new Agenda.Entry<>(this);
    }
    Instant newest = KeyRules.newest(windowState);
    return owner.byTimestamp.put(rank, newest.getEpochSecond(), newest.getNano());
  }
}
