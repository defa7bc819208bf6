package io.github.watermarks.internal.keys;

import static io.github.watermarks.internal.store.Stamps.NEVER;
import static io.github.watermarks.internal.store.Stamps.isAfter;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.github.watermarks.internal.store.DeadlineHeap;
import io.github.watermarks.internal.store.Stamps;
import io.github.watermarks.internal.time.HostClock;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * When each key has to be looked at next. It is thread-safe, and whether any is due can be read
 * without the lock.
 *
 * <p>A review may be early, which costs only the work, and must not be late. A wall clock that is
 * set ahead makes windows empty sooner than was planned. So this schedule has a time of its own,
 * which runs ahead of the monotonic clock by the sum of those steps. One that is set far back
 * empties them all, so then every review is due.
 */
final class Reviews<K> {
  /** Null if no window follows the wall clock. */
  private final @Nullable HostClock clocks;

  @GuardedBy("this")
  private long skew;

  @GuardedBy("this")
  private final DeadlineHeap<Key<K>> heap = new DeadlineHeap<>();

  private volatile long lead;

  /** On the monotonic clock. */
  private volatile OptionalLong next = OptionalLong.empty();

  Reviews(@Nullable HostClock clocks) {
    this.clocks = clocks;
    this.skew = clocks == null ? 0 : clocks.skew();
  }

  OptionalLong next() {
    return next;
  }

  boolean hasAnyDue(long now) {
    OptionalLong first = next;
    return first.isPresent() && !isAfter(first.getAsLong(), now);
  }

  synchronized @Nullable Key<K> first() {
    return heap.first();
  }

  /** Leaves an early review alone until it is due, so that most stores take no shared lock. */
  void request(Key<K> key, long nanos, long now, boolean mayPostpone) {
    long present = now + lead;
    boolean isSooner = nanos != NEVER && !key.isDueBy(Stamps.deadline(present, nanos));
    if (isSooner || (mayPostpone && key.isDueBy(present))) {
      move(key, nanos, now);
    }
  }

  synchronized void remove(Key<K> key) {
    heap.remove(key);
    publishNext();
  }

  void followWallClock() {
    if (clocks != null) {
      synchronized (this) {
        long step = clocks.skew() - skew;
        skew += step;
        lead += HostClock.isFarBack(0, NANOSECONDS.toMillis(step)) ? NEVER / 4 : Math.max(0, step);
        publishNext();
      }
    }
  }

  /** The old lead is used, since {@code nanos} may date from before a step. */
  private synchronized void move(Key<K> key, long nanos, long now) {
    if (nanos == NEVER) {
      heap.remove(key);
    } else {
      heap.put(key, Stamps.deadline(now + lead, nanos), 0);
    }
    publishNext();
    followWallClock();
  }

  @GuardedBy("this")
  private void publishNext() {
    Key<K> first = heap.first();
    OptionalLong time = first == null ? OptionalLong.empty() : OptionalLong.of(first.time() - lead);
    if (!time.equals(next)) {
      next = time;
    }
  }
}
