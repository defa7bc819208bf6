package io.github.watermarks.internal.store;

import static io.github.watermarks.internal.store.Stamps.isAfter;
import static java.util.Objects.requireNonNull;

import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * A list that can tell the fold of its entries at any time, with no subtraction.
 *
 * <ul>
 *   <li>Invariant: the fold is a suffix of the oldest chunk, which also includes the chunks that
 *       were full when it was made, and then one running partial of everything else.
 *   <li>Time: three to four steps of the fold for an entry in order, and a walk of the tree for
 *       each chunk. A late entry adds a search, and a few chunks' worth of steps unless the fold
 *       commutes.
 *   <li>Space: two partials for each chunk, and one for each entry of the oldest.
 *   <li>Paper: Tangwongsan, Hirzel and Schneider, "Optimal and general out-of-order sliding-window
 *       aggregation", 2019, which has the idea of a tree with fingers.
 * </ul>
 */
public final class FoldedList<P extends Partial<P>> extends StampedList<Object> {

  /** Up to here the entries are folded anew for each reading, which keeps a quiet key small. */
  private static final int UNCACHED = 2;

  /** After this many changes the tree is brought up to date, so that no work piles up unread. */
  private static final int MAX_UNSETTLED = 2 * Chunk.CAPACITY;

  private final EntryFold<P> fold;
  private @Nullable Suffixes<P> suffixes;
  private int unsettled;

  public FoldedList(EntryFold<P> fold, boolean ofNumbers) {
    super(ofNumbers);
    this.fold = fold;
  }

  public EntryFold<P> fold() {
    return fold;
  }

  /** For a caller that cannot fold an entry into the partial that it was given. */
  public void forgetSuffixes() {
    if (suffixes != null) {
      suffixes.dropAll();
    }
  }

  /** Adds an entry. The caller has to fold it into the partial that this returns, if any. */
  public @Nullable P add(long stamp, double number, @Nullable Object value) {
    if (isLate(stamp)) {
      return addLate(stamp, number, value);
    }
    append(stamp, number, value);
    return suffixes != null && suffixes.isUsable() ? suffixes.rest : null;
  }

  /** Like {@link #add}, for something that the caller adds to the last entry with this stamp. */
  public @Nullable P amend(long stamp) {
    if (isLate(stamp)) {
      countUnsettled(1);
      seek(stamp).invalidate();
      return restForLate(stamp);
    }
    newest.invalidate();
    return suffixes != null && suffixes.isUsable() ? suffixes.rest : null;
  }

  @Override
  public void removeOldest(int count) {
    super.removeOldest(count);
    if (suffixes != null) {
      suffixes.dropOldest(count);
      if (size < suffixes.capacity() / 4) {
        suffixes = null;
      }
    }
  }

  @Override
  void makeRoomAtTheEnd() {
    countUnsettled(newest.size());
    keepRestAsOwn();
    super.makeRoomAtTheEnd();
  }

  /**
   * Reads the fold of all but the oldest {@code skipped} entries, as an older and a newer part that
   * the reader must not change. Either may be empty.
   */
  public <R> R read(int skipped, BiFunction<P, P, R> reader) {
    Suffixes<P> cache = suffixes;
    if (cache == null || !cache.covers(skipped)) {
      if (size - skipped <= UNCACHED) {
        return reader.apply(foldFew(skipped), fold.empty());
      }
      cache = refill(skipped);
    }
    return reader.apply(cache.without(skipped), cache.rest);
  }

  /** The fold of the entries after {@code horizon}, up to and with those at {@code stamp}. */
  public P foldRange(long horizon, long stamp) {
    P partial = fold.empty();
    Chunk<Object> first = seek(horizon);
    Chunk<Object> last = seek(stamp);
    if (first == last) {
      fold.append(partial, first, first.indexAfter(horizon), first.indexAfter(stamp));
    } else {
      fold.append(partial, first, first.indexAfter(horizon), first.to);
      ChunkFolds.appendBetween(fold, partial, first, last);
      fold.append(partial, last, last.from, last.indexAfter(stamp));
    }
    return partial;
  }

  private P foldFew(int skipped) {
    forgetSuffixes();
    P partial = fold.empty();
    int inOlder = size - skipped - newest.size();
    if (inOlder > 0) {
      Chunk<Object> older = requireNonNull(newest.older);
      fold.append(partial, older, older.to - inOlder, older.to);
    }
    fold.append(partial, newest, newest.from - Math.min(0, inOlder), newest.to);
    return partial;
  }

  private Suffixes<P> refill(int skipped) {
    if (suffixes == null) {
      suffixes = new Suffixes<>(fold, !newest.holdsNumbers());
    }
    Suffixes<P> cache = suffixes;
    cache.dropAll();
    Chunk<Object> first = oldest;
    int offset = skipped;
    while (offset >= first.size()) {
      offset -= first.size();
      first = requireNonNull(first.newer);
    }
    P seed = fold.empty();
    P rest = fold.empty();
    if (first != newest) {
      ChunkFolds.appendBetween(fold, seed, first, newest);
      fold.append(rest, newest, newest.from, newest.to);
    }
    cache.cover(first, first.size() - offset, skipped, seed);
    cache.rest = rest;
    cache.restChunk = first == newest ? null : newest;
    unsettled = 0;
    return cache;
  }

  private void keepRestAsOwn() {
    if (suffixes != null && suffixes.restChunk == newest) {
      P own = fold.empty();
      own.addAll(suffixes.rest);
      newest.own = own;
      suffixes.restChunk = null;
    }
  }

  private @Nullable P addLate(long stamp, double number, @Nullable Object value) {
    countUnsettled(1);
    Chunk<Object> chunk = makeRoomForLate(stamp);
    int index = putLate(chunk, stamp, number, value);
    if (fold.commutes()) {
      ChunkFolds.include(fold, chunk, index);
    } else {
      chunk.invalidate();
    }
    return restForLate(stamp);
  }

  private @Nullable P restForLate(long stamp) {
    if (suffixes == null || !suffixes.isUsable()) {
      return null;
    }
    if (!fold.commutes() || isAfter(suffixes.lastStamp, stamp)) {
      suffixes.dropAll();
      return null;
    }
    suffixes.restChunk = null;
    return suffixes.rest;
  }

  private void countUnsettled(int changes) {
    unsettled += changes;
    if (unsettled > MAX_UNSETTLED) {
      settle();
    }
  }

  private void settle() {
    unsettled = 0;
    forgetSuffixes();
    try {
      ChunkFolds.appendBetween(fold, fold.empty(), oldest, newest);
    } catch (RuntimeException forTheReader) {
      // Nothing that failed was cached, so a reading that needs it meets the same failure.
    }
  }
}
