package io.github.watermarks.internal.keys;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.github.watermarks.internal.store.DeadlineHeap;
import io.github.watermarks.internal.store.ShrinkRule;
import io.github.watermarks.internal.time.HostClock;
import io.github.watermarks.internal.timeline.WindowState;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The keys of one flow or tracker. It owns their life: when one counts, when it is forgotten, and
 * which gives way at the limit.
 *
 * <p><strong>Design.</strong> A {@link Key} goes through three states, and never back.
 *
 * <ul>
 *   <li>It is put in the table <em>pending</em>, with an empty window, so that its first store
 *       takes effect where other threads can see it. It does not count yet.
 *   <li>It is <em>live</em> once an element has stayed in its window and there was room.
 *   <li>It <em>ends</em> when it is idle, has emptied, gives way or is removed. Whoever finds it so
 *       starts again with a new key.
 * </ul>
 *
 * <p>Each use of a key first asks for its {@link Key#lifeLeft}. So a key that has emptied is the
 * same as none, and the {@link Reviews} only give memory back and make room. At the limit, a key
 * that is due goes first, and then the one that is furthest behind in event time.
 *
 * <p>A look-up takes no lock, and a store to a live key writes nothing that keys share. This
 * table's lock and that of the reviews are taken inside that of a key's window, and never around.
 *
 * @param <V> what stands for a key: a {@link Key}, or anything else if it can never end
 */
public final class KeyTable<K, V> {
  /** A key's place by its newest timestamp. It may be early, and is corrected when it is first. */
  static final class Rank<K> extends DeadlineHeap.Entry {
    private final Key<K> key;

    Rank(Key<K> key) {
      this.key = key;
    }
  }

  /**
   * What one call does for other keys: more than one, so that keys go faster than they can come.
   */
  public static final int REVIEWS_IN_PASSING = 4;

  final Reviews<K> reviews;

  private final KeyRules rules;

  /** Changed under the lock. One that is replaced never changes again, and so still reads true. */
  private volatile Map<K, V> keys = new ConcurrentHashMap<>();

  @GuardedBy("this")
  private int live;

  @GuardedBy("this")
  private final ShrinkRule shrinking = new ShrinkRule();

  /** Null until the table is full for the first time, which most never are. */
  @GuardedBy("this")
  private @Nullable DeadlineHeap<Rank<K>> ranks;

  public KeyTable(KeyRules rules, HostClock clocks) {
    this.rules = rules;
    this.reviews = new Reviews<>(rules.followsWallClock() ? clocks : null);
  }

  public KeyRules rules() {
    return rules;
  }

  public @Nullable V get(K name) {
    return keys.get(name);
  }

  /** Of two in it with the same name, one has ended. */
  public List<V> copy() {
    return new ArrayList<>(keys.values());
  }

  public void forEach(BiConsumer<K, V> action) {
    keys.forEach(action);
  }

  /** Puts a pending key in, unless the name is taken, and returns the one that has the name. */
  public synchronized V claim(K name, V pending) {
    return requireNonNullElse(keys.putIfAbsent(name, pending), pending);
  }

  /** Adds a new key that can never end, or throws the overflow error. */
  public synchronized void addForGood(K name, V value) {
    rules.maxKeys().check(live + 1L);
    keys.put(name, value);
    live++;
  }

  /** When the next review is due, on the monotonic clock. */
  public OptionalLong nextReview() {
    return reviews.next();
  }

  /** Makes the reviews due that a step of the wall clock has brought forward. */
  public void followWallClock() {
    reviews.followWallClock();
  }

  /** Reviews keys that are due, and returns how many. No window's lock may be held. */
  public int review(long now, int most) {
    int reviewed = 0;
    for (; reviewed < most && reviews.hasAnyDue(now); reviewed++) {
      Key<K> key = reviews.first();
      if (key != null) {
        key.review(now);
      }
    }
    return reviewed;
  }

  /** Ends keys until there is room, or throws the overflow error. No window's lock may be held. */
  public void makeRoomFor(Key<K> newcomer, long now) {
    followWallClock();
    while (size() >= rules.maxKeys().max()) {
      if (review(now, 1) == 0 && !(rules.displaces() && challengeLast(newcomer))) {
        rules.maxKeys().check(size() + 1L);
      }
    }
  }

  synchronized boolean count(Key<K> key, int limit) {
    if (live >= limit) {
      return false;
    }
    live++;
    forgetRank(key);
    return true;
  }

  synchronized void forgetRank(Key<K> key) {
    rank(key, Instant.MIN);
  }

  void remove(Key<K> key, boolean counted) {
    reviews.remove(key);
    synchronized (this) {
      live -= counted ? 1 : 0;
      if (ranks != null && key.rank != null) {
        ranks.remove(key.rank);
      }
      keys.remove(key.name(), key);
      if (shrinking.isDueAt(keys.size())) {
        keys = new ConcurrentHashMap<>(keys);
      }
    }
  }

  private synchronized int size() {
    return live;
  }

  /** Returns false if the key that is furthest behind stays, and so all do. */
  private boolean challengeLast(Key<K> newcomer) {
    List<Optional<Instant>> challenge = newcomer.withWindow(KeyRules::endsOf);
    Key<K> last = furthestBehind();
    return last != null && last.withWindow(window -> givesWayOrMovesUp(last, window, challenge));
  }

  private boolean givesWayOrMovesUp(
      Key<K> key, WindowState<?, ?> window, List<Optional<Instant>> challenge) {
    if (!key.isLive()) {
      unrank(key);
      return true;
    }
    List<Optional<Instant>> ends = KeyRules.endsOf(window);
    if (rank(key, ends.get(0).orElse(Instant.MIN))) {
      return true;
    }
    boolean givesWay = rules.givesWay(ends, challenge);
    if (givesWay) {
      key.end();
    }
    return givesWay;
  }

  private synchronized @Nullable Key<K> furthestBehind() {
    if (ranks == null) {
      ranks = new DeadlineHeap<>();
      keys.values().forEach(key -> forgetRank(asKey(key)));
    }
    Rank<K> first = ranks.first();
    return first == null ? null : first.key;
  }

  /** Returns whether that moved it. */
  private synchronized boolean rank(Key<K> key, Instant newest) {
    if (ranks == null) {
      return false;
    }
    if (key.rank == null) {
      key.rank = new Rank<>(key);
    }
    return ranks.put(key.rank, newest.getEpochSecond(), newest.getNano());
  }

  /** A pending key is ranked again when it comes to count. */
  private synchronized void unrank(Key<K> key) {
    requireNonNull(ranks).remove(requireNonNull(key.rank));
  }

  @SuppressWarnings("unchecked") // where keys can give way, each is a Key of this table
  private Key<K> asKey(V value) {
    return (Key<K>) value;
  }
}
