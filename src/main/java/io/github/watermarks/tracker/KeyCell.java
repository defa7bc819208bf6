package io.github.watermarks.tracker;

import static io.github.watermarks.core.store.Stamps.NEVER;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.github.watermarks.core.FailedKey;
import io.github.watermarks.core.store.Stamps;
import io.github.watermarks.snapshot.Contents;
import io.github.watermarks.snapshot.SavedKey;
import io.github.watermarks.snapshot.SnapshotWriter;
import io.github.watermarks.tracker.fastpath.FastPath;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The life of one key, around its {@link LockedWindow}.
 *
 * <p>A cell is put in the map <em>pending</em> and empty, so that its first store takes effect
 * where readers can see it. It is <em>live</em>, and counts as a key, from its first element on. It
 * is <em>retired</em> for good, under its window's lock, and a store that finds it so starts again
 * with a new cell.
 */
final class KeyCell<K, T, R> {

  private enum Life {
    PENDING,
    LIVE,
    RETIRED
  }

  final K key;

  /** Its place in {@link LiveKeys}, whose lock guards it. */
  int position;

  private final KeyedWindows<K, T, R, ?> owner;
  private final LockedWindow<T, R> window;

  @GuardedBy("window")
  private Life life = Life.PENDING;

  // Its entries in the owner's schedules may be early, since a store leaves them alone if it can.
  @GuardedBy("window")
  private KeySchedule.@Nullable Entry<KeyCell<K, T, R>> review;

  @GuardedBy("window")
  private KeySchedule.@Nullable Entry<KeyCell<K, T, R>> rank;

  KeyCell(KeyedWindows<K, T, R, ?> owner, K key, LockedWindow<T, R> window) {
    this.owner = owner;
    this.key = key;
    this.window = window;
  }

  /** See {@link LockedWindow#tryStore}. Only a live key has a way past the lock. */
  boolean tryStore(T element, long now) {
    return window.tryStore(element, now);
  }

  StoreOutcome store(T element, IgnoredNotice<T> notice) {
    StoreOutcome outcome;
    synchronized (window) {
      outcome =
          switch (life) {
            case PENDING -> storeFirst(element, notice);
            case LIVE -> window.store(element, notice, isWatched());
            case RETIRED -> StoreOutcome.KEY_ENDED;
          };
      if (outcome == StoreOutcome.KEY_ENDED) {
        retire();
      } else if (outcome == StoreOutcome.NEW_MARK) {
        owner.offerMark(key, element);
      }
      if (outcome.isStored() && life == Life.LIVE && isWatched()) {
        announce();
        scheduleReview(false);
      }
    }
    if (outcome == StoreOutcome.NEW_MARK) {
      owner.subscribers.drainMarks();
    }
    deliver();
    return outcome;
  }

  /** The result, if the key is alive and has one. */
  Optional<R> value() {
    FastPath.Reading<R> reading = window.tryRead();
    if (reading != null) {
      return reading.value();
    }
    synchronized (window) {
      if (advance()) {
        try {
          return window.read(isWatched());
        } catch (RuntimeException failure) {
          throw FailedKey.addTo(failure, key);
        }
      }
    }
    deliver();
    return Optional.empty();
  }

  /** Gives a new subscriber the result, and has the timer watch this key from now on. */
  void watch(Consumer<@Nullable R> onResult, Consumer<Throwable> onFailure) {
    synchronized (window) {
      if (advance()) {
        window.offerResult(onResult, failure -> onFailure.accept(FailedKey.addTo(failure, key)));
        scheduleReview(false);
        return;
      }
    }
    deliver();
  }

  /** Forgets the key if its time has come, and otherwise tells of any change. */
  void review() {
    synchronized (window) {
      if (advance()) {
        announce();
        scheduleReview(true);
      }
    }
    deliver();
  }

  /** Where its windows end in event time. */
  List<Optional<Instant>> ends() {
    synchronized (window) {
      return window.ends();
    }
  }

  /** Gives way to a newcomer if it can. Returns false if it cannot, and is rightly the first. */
  boolean giveWayTo(List<Optional<Instant>> newcomer) {
    synchronized (window) {
      if (life == Life.LIVE && !owner.rules.givesWay(window.ends(), newcomer)) {
        return updateRank();
      }
      retire();
    }
    deliver();
    return true;
  }

  void remove() {
    synchronized (window) {
      if (life == Life.LIVE) {
        retire();
      }
    }
    deliver();
  }

  void saveTo(SnapshotWriter writer) {
    Contents contents = null;
    long silence = 0;
    synchronized (window) {
      if (advance()) {
        contents = window.save(owner.clock.wallMillis());
        silence = window.silence();
      }
    }
    if (contents == null) {
      deliver();
    } else {
      writer.add(key, silence, contents);
    }
  }

  /** Returns false if the cell is retired. It does not heed the limit, which the caller checked. */
  boolean restore(SavedKey<K, T, R> saved) {
    synchronized (window) {
      if (life == Life.RETIRED) {
        return false;
      }
      window.replace(saved.window(), saved.lastSeen());
      if (life == Life.PENDING) {
        owner.live.add(this, Integer.MAX_VALUE);
      }
      start();
      announce();
    }
    deliver();
    return true;
  }

  /** Only an element that stays in the window, and finds room for its key, makes the cell live. */
  @GuardedBy("window")
  private StoreOutcome storeFirst(T element, IgnoredNotice<T> notice) {
    try {
      StoreOutcome outcome = window.store(element, notice, isWatched());
      if (!outcome.isStored() || window.isEmpty()) {
        return outcome;
      }
      if (!owner.live.add(this, owner.rules.maxKeys().max())) {
        return StoreOutcome.NO_ROOM;
      }
      start();
      return outcome;
    } finally {
      if (life == Life.PENDING) {
        retire();
      }
    }
  }

  /** Moves a live key on to the present, and returns whether it is still live. */
  @GuardedBy("window")
  private boolean advance() {
    if (life == Life.LIVE) {
      window.advance();
      if (window.lifeLeft(owner.rules) <= 0) {
        retire();
      }
    }
    return life == Life.LIVE;
  }

  @GuardedBy("window")
  private void start() {
    life = Life.LIVE;
    scheduleReview(true);
    if (owner.rules.displaces()) {
      updateRank();
    }
  }

  /** Subscribers hear of the end before the map lets a successor in. */
  @GuardedBy("window")
  private void retire() {
    window.closeFastPath();
    if (life == Life.LIVE) {
      owner.live.remove(this);
      if (isWatched()) {
        owner.subscribers.offer(key, null);
      }
    }
    life = Life.RETIRED;
    owner.reviews.remove(review);
    owner.byTimestamp.remove(rank);
    owner.cells.remove(key, this);
  }

  private boolean isWatched() {
    return owner.subscribers.watches(key);
  }

  @GuardedBy("window")
  private void announce() {
    if (isWatched()) {
      window.offerResult(
          result -> owner.subscribers.offer(key, result),
          failure -> owner.subscribers.offerFailure(key, FailedKey.addTo(failure, key)));
    }
  }

  /** The half of a change that comes after the lock. */
  private void deliver() {
    if (isWatched()) {
      owner.subscribers.drainChanges(key);
      owner.timer.update();
    }
  }

  /** Only a caller that has told the watchers of the present result may postpone the review. */
  @GuardedBy("window")
  private void scheduleReview(boolean mayPostpone) {
    long left = window.lifeLeft(owner.rules);
    if (isWatched()) {
      left = Math.min(left, window.untilChange());
    }
    if (left == NEVER) {
      if (mayPostpone) {
        owner.reviews.remove(review);
      }
      return;
    }
    if (review == null) {
      review = new KeySchedule.Entry<>(this);
    }
    long time = Stamps.deadline(window.present(), left);
    if (mayPostpone || !review.isDueBy(time)) {
      owner.reviews.put(review, time, 0);
    }
  }

  @GuardedBy("window")
  private boolean updateRank() {
    if (rank == null) {
      rank = new KeySchedule.Entry<>(this);
    }
    Instant newest = window.ends().get(0).orElse(Instant.MIN);
    return owner.byTimestamp.put(rank, newest.getEpochSecond(), newest.getNano());
  }
}
