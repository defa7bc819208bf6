package io.github.watermarks.internal.tracker.fastpath;

import static io.github.watermarks.internal.store.Stamps.isAfter;
import static io.github.watermarks.internal.store.Stamps.later;

import io.github.watermarks.internal.scheduler.SchedulerClock;
import io.github.watermarks.internal.statistic.WriteBuffer;
import io.github.watermarks.internal.timeline.WindowState;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Every way past the lock of one window. There is one rule: <strong>whatever takes the lock calls
 * {@link #drain} before it touches the window</strong>, which closes the stripes and retracts the
 * reading. The lock's holder may open them again when it is done. The floor holds nothing, and so
 * needs no draining.
 *
 * <table>
 *   <caption>The three ways</caption>
 *   <tr><th>Way<th>Open when<th>A call takes effect
 *   <tr><td>Floor<td>the window is a max or min in slices, or of everything, and has no key<td>as
 *       it reads the floor, if its reading of the clock is within the floor's deadline. Its element
 *       is worse than the best of its slice, so there is nothing to write.
 *   <tr><td>{@link Stripes}<td>the window is busy, can buffer, and has no watcher<td>under its
 *       stripe's lock, as of its reading of the clock, which is within the buffer's deadline.
 *   <tr><td>Reading<td>a max or min has been read, and one of the other two is open<td>as it finds
 *       the reading, provided that the clock is still within its deadline afterwards.
 * </table>
 *
 * <p>Invariants:
 *
 * <ul>
 *   <li>While stripes or a reading are open, nothing touches the window. So they stay right until
 *       their deadlines.
 *   <li>The best of a slice only improves, so an old floor is still right until that slice ends.
 *       Only new contents end it, and it is removed before they are put in.
 *   <li>A store that skips the lock never changes a max or min, so it cannot outdate the reading.
 *   <li>{@code drain} retracts the reading before the lock's holder reads the clock. So no change
 *       dates from before a read that missed it.
 *   <li>{@code drain} closes each stripe under that stripe's lock. So the lock's holder sees every
 *       store that has returned, and a store that comes too late goes to the lock.
 *   <li>A stripe that refuses an element is left as it was, and the store goes to the lock. That is
 *       also how stripes are renewed: one of several refuses once it is full.
 * </ul>
 *
 * <p>The first three methods are for any thread. The others need the window's lock.
 */
public final class FastPath<T, R> {

  /** A result, and the last time at which it holds. */
  public record Reading<R>(Optional<R> value, long deadline) {}

  /** A window is busy after this many stores, if they came fast enough. */
  private static final int STREAK = 64;

  private static final long BUSY_NANOS_A_STORE = 1_000_000;

  private static final byte NO_STRIPES = -1;

  private final boolean isMark;

  /** The buffer of a mark in slices keeps nothing, so all threads can share it with no lock. */
  private volatile @Nullable WriteBuffer<T> floor;

  private volatile @Nullable Stripes<T> stripes;
  private volatile @Nullable Reading<R> reading;

  // These are narrow, since each key has them.
  private byte width;
  private byte streak;
  private long streakStart;

  /** How many stores the last drain found in stripes, up to {@link #STREAK}. */
  private byte lastDrained = NO_STRIPES;

  public FastPath(boolean isMark, long now) {
    this.isMark = isMark;
    this.streakStart = now;
  }

  /** Whether an {@link #offer} stands a chance. */
  public boolean isOpen() {
    return floor != null || stripes != null;
  }

  /** Stores an element without the lock, or returns false with nothing changed. */
  public boolean offer(T element, long now) {
    Stripes<T> open = stripes;
    if (open != null) {
      return open.offer(element, now);
    }
    WriteBuffer<T> lowest = floor;
    return lowest != null && !isAfter(now, lowest.deadline()) && lowest.prepare(element);
  }

  /** Null if the reader has to take the lock. */
  public @Nullable Reading<R> read(SchedulerClock clock) {
    Reading<R> known = reading;
    return known == null || isAfter(clock.now(), known.deadline()) ? null : known;
  }

  /**
   * One more {@link #offer}, before a drain. Stripes may have opened while this thread waited for
   * the lock, and if it closed them, two busy threads would keep sending each other to the lock.
   */
  public boolean offerAfterWaiting(T element, SchedulerClock clock) {
    Stripes<T> open = stripes;
    return open != null && !open.isCrowded() && open.offer(element, clock.now());
  }

  /**
   * Closes stripes and reading, and returns the later of {@code lastStore} and the last buffered
   * store.
   */
  public long drain(long lastStore) {
    if (reading != null) {
      reading = null;
    }

    Stripes<T> open = stripes;
    if (open == null) {
      lastDrained = NO_STRIPES;
      return lastStore;
    }
    stripes = null;
    Stripes.Drained drained = open.drain();
    lastDrained = (byte) Math.min(drained.stores(), STREAK);
    if (lastDrained == 0) {
      return lastStore;
    }
    if (open.isCrowded()) {
      width = (byte) Math.min(2 * width, Stripes.MOST);
    }
    count(drained.stores(), drained.latest());
    return later(lastStore, drained.latest());
  }

  /**
   * After a store under the lock. Stripes that took nothing, as on a slope, are not worth having.
   */
  public void noteStore(long now) {
    if (lastDrained == 0) {
      endStreak(now);
    }
    count(1, now);
  }

  /**
   * After a read under the lock. Returns whether its result can be {@linkplain #publish published}.
   * If not, each read has to close the stripes, and they only pay between reads that are far apart.
   */
  public boolean noteRead(long now) {
    if (!isMark && lastDrained < STREAK) {
      endStreak(now);
    }
    return isMark;
  }

  /** For a max or min in slices, whose buffer keeps nothing. */
  public void openFloor(WindowState<T, R> window, long deadline) {
    WriteBuffer<T> buffer = window.openBuffer(deadline);
    if (buffer != null) {
      floor = buffer;
    }
  }

  public void removeFloor() {
    floor = null;
  }

  /** Opens stripes up to a deadline at most, if the window is busy and can buffer. */
  public void openStripes(WindowState<T, R> window, long now, long deadline) {
    if (width > 0) {
      stripes = Stripes.open(window, width, now, deadline);
    }
  }

  /** Lets readers skip the lock, if stores do too. Otherwise the next would only retract it. */
  public void publish(Optional<R> value, long deadline) {
    if (isOpen()) {
      reading = new Reading<>(value, deadline);
    }
  }

  /** Each full streak decides anew whether the window is busy, which is a width above 0. */
  private void count(long stores, long now) {
    long total = streak + stores;
    if (total < STREAK) {
      streak = (byte) total;
      return;
    }
    boolean busy = now - streakStart < total * BUSY_NANOS_A_STORE;
    width = (byte) (busy ? Math.max(1, width) : 0);
    streak = 0;
    streakStart = now;
  }

  private void endStreak(long now) {
    width = 0;
    streak = 0;
    streakStart = now;
  }
}
