package io.github.watermarks.internal.store;

import static io.github.watermarks.internal.store.Stamps.isAfter;
import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/**
 * Entries in stamp order, and those with one stamp in order of arrival, in chunks under a tree.
 *
 * <ul>
 *   <li>Invariant: no chunk is empty, unless it is the only one.
 *   <li>Time: O(1) to add the newest or remove the oldest, and expected O(log d) to add an entry d
 *       places from the newest. No step copies more than a chunk.
 *   <li>Space: a stamp and a number or reference for each entry, and little else.
 * </ul>
 */
public class StampedList<V> {

  /** Is given an entry, or the place of one. */
  @FunctionalInterface
  public interface Visitor<V> {
    void visit(Chunk<V> chunk, int index);
  }

  /** A list this short is gathered into one chunk, of half the capacity at most. */
  private static final int FEW = Chunk.CAPACITY / 8;

  Chunk<V> oldest;
  Chunk<V> newest;
  int size;
  private long newestStamp;
  private int chunksMade;

  /** Starts as small as it can, since there may be a list for each of a million keys. */
  public StampedList(boolean ofNumbers) {
    oldest = new Chunk<>(ofNumbers, 1, chunksMade);
    newest = oldest;
  }

  public final int size() {
    return size;
  }

  public final Chunk<V> oldest() {
    return oldest;
  }

  public final Chunk<V> newest() {
    return newest;
  }

  /** For a list that is not empty, like the next. */
  public final long oldestStamp() {
    return oldest.stamps[oldest.from];
  }

  public final long newestStamp() {
    return newestStamp;
  }

  /** How far the oldest stamp is after {@code horizon}, or {@code NEVER} if there is none. */
  public final long oldestAfter(long horizon) {
    return size == 0 ? Stamps.NEVER : oldestStamp() - horizon;
  }

  /** How far the newest stamp is after {@code horizon}, or 0 if there is none. */
  public final long newestAfter(long horizon) {
    return size == 0 ? 0 : newestStamp - horizon;
  }

  /** Whether an entry with this stamp would go before another. */
  public final boolean isLate(long stamp) {
    return size > 0 && isAfter(newestStamp(), stamp);
  }

  public final boolean hasAnyUpTo(long horizon) {
    return size > 0 && !isAfter(oldestStamp(), horizon);
  }

  public final int countUpTo(long horizon) {
    long[] stamps = oldest.stamps;
    int from = oldest.from;
    if (size == 0 || isAfter(stamps[from], horizon)) {
      return 0;
    }
    return from + 1 < oldest.to && isAfter(stamps[from + 1], horizon)
        ? 1
        : countSeveralUpTo(horizon);
  }

  private int countSeveralUpTo(long horizon) {
    if (!isLate(horizon)) {
      return size;
    }
    Chunk<V> chunk = isAfter(oldest.stamps[oldest.to - 1], horizon) ? oldest : seek(horizon);
    int count = 0;
    for (Chunk<V> older = chunk.older; older != null; older = older.older) {
      count += older.size();
    }
    int index = chunk.from;
    while (index < chunk.to && !isAfter(chunk.stamps[index], horizon)) {
      index++;
    }
    return count + index - chunk.from;
  }

  /** The chunk with the last entry up to {@code stamp}, or the oldest if there is none. */
  public final Chunk<V> seek(long stamp) {
    if (!isLate(stamp)) {
      return newest;
    }
    Chunk<V> node = newest;
    while (node.parent != null && startsAfter(node.parent, stamp)) {
      node = node.parent;
    }
    Chunk<V> found = node.parent == null ? oldest : node.parent;
    while (node != null) {
      if (startsAfter(node, stamp)) {
        node = node.left;
      } else {
        found = node;
        node = node.right;
      }
    }
    return found;
  }

  /** The value of the last entry with just this stamp, if there is one. */
  public final @Nullable V valueAt(long stamp) {
    Chunk<V> chunk = seek(stamp);
    int index = (isLate(stamp) ? chunk.indexAfter(stamp) : chunk.to) - 1;
    return index >= chunk.from && chunk.stamps[index] == stamp ? chunk.value(index) : null;
  }

  /** Visits the oldest {@code count} entries. */
  public final void visitOldest(int count, Visitor<V> visitor) {
    for (Chunk<V> chunk = oldest; chunk != null && count > 0; chunk = chunk.newer) {
      for (int i = chunk.from; i < chunk.to && count > 0; i++, count--) {
        visitor.visit(chunk, i);
      }
    }
  }

  /** Adds an entry, with its value or else its number, and returns the chunk that has it. */
  public final Chunk<V> insert(long stamp, double number, @Nullable V value) {
    if (isLate(stamp)) {
      Chunk<V> chunk = makeRoomForLate(stamp);
      putLate(chunk, stamp, number, value);
      chunk.invalidate();
      return chunk;
    }
    append(stamp, number, value);
    return newest;
  }

  /** Adds an entry that no other is older than, ahead of any with the same stamp. */
  public final void insertFirst(long stamp, V value) {
    Chunk<V> chunk = insert(stamp - 1, 0, value);
    chunk.stamps[chunk.from] = stamp;
    newestStamp = newest.stamps[newest.to - 1];
  }

  /** Adds an entry that is not late. */
  public final void append(long stamp, double number, @Nullable V value) {
    if (newest.isFull()) {
      makeRoomAtTheEnd();
    }
    Chunk<V> chunk = newest;
    chunk.put(chunk.to++, stamp, number, value);
    newestStamp = stamp;
    size++;
  }

  public void removeOldest(int count) {
    Chunk<V> chunk = oldest;
    if ((count < chunk.size() || chunk == newest) && chunk.own == null) {
      chunk.release(chunk.from, chunk.from + count);
      chunk.from += count;
      size -= count;
    } else {
      removeChunks(count);
    }
    if (size <= FEW && (oldest != newest || oldest.stamps.length > Chunk.CAPACITY / 2)) {
      gather();
    }
  }

  /** Removes some entries of one chunk, but not the newest of all. Indexes may change. */
  public final void remove(Chunk<V> chunk, int start, int end) {
    int count = end - start;
    chunk.copyTo(end, chunk, start, chunk.to - end);
    chunk.release(chunk.to - count, chunk.to);
    chunk.to -= count;
    size -= count;
    if (chunk.size() == 0) {
      unlink(chunk);
    }
  }

  /** Joins a chunk to the one before it if both fit in one, so that removals leave no waste. */
  public final void joinIfSparse(Chunk<V> chunk) {
    Chunk<V> older = chunk.older;
    if (older != null && older.size() + chunk.size() <= Chunk.CAPACITY) {
      older.repack(Chunk.CAPACITY);
      chunk.copyTo(chunk.from, older, older.to, chunk.size());
      older.to += chunk.size();
      older.invalidate();
      unlink(chunk);
    }
  }

  private void removeChunks(int count) {
    size -= count;
    Chunk<V> first = size == 0 ? newest : oldest;
    while (first.newer != null && count >= first.size()) {
      count -= first.size();
      first = first.newer;
    }
    int end = size == 0 ? first.to : first.from + count;
    first.release(first.from, end);
    first.from = end;
    first.invalidate();
    startAt(first);
  }

  /** Drops all older chunks, however many, in O(log n). */
  private void startAt(Chunk<V> first) {
    Chunk<V> last = first.older;
    if (last != null) {
      TreeNode.cutBefore(first);
      join(null, first);
      isolate(last);
    }
  }

  private void gather() {
    while (oldest.newer != null) {
      joinIfSparse(oldest.newer);
    }
    oldest.repack(Chunk.CAPACITY / 2);
  }

  /** Whether {@link #append} would start a chunk. An only chunk first grows, or closes up. */
  protected final boolean isAtEndOfChunk() {
    return newest.isFull()
        && (newest != oldest || (newest.stamps.length == Chunk.CAPACITY && !isRoomy()));
  }

  /**
   * Whether closing up frees enough. Copying references has a fixed cost under G1, so it has to
   * free more, except in the list of a quiet key, which is to stay small.
   */
  private boolean isRoomy() {
    int capacity = newest.stamps.length;
    return 4 * size < 3 * capacity
        && (newest.holdsNumbers() || size <= 2 || capacity - size >= FEW);
  }

  void makeRoomAtTheEnd() {
    if (isAtEndOfChunk()) {
      addChunkAfter(newest, Chunk.CAPACITY);
    } else {
      int capacity = newest.stamps.length;
      newest.repack(isRoomy() ? capacity : Math.min(Chunk.CAPACITY, Math.max(4, 2 * capacity)));
      newest.invalidate();
    }
  }

  /** Returns the chunk that a late entry goes into. */
  final Chunk<V> makeRoomForLate(long stamp) {
    Chunk<V> chunk = seek(stamp);
    if (chunk.size() == Chunk.CAPACITY) {
      Chunk<V> second = split(chunk);
      return startsAfter(second, stamp) ? chunk : second;
    }
    if (chunk.isFull()) {
      chunk.repack(chunk.from > 0 ? chunk.stamps.length : withSlack(chunk.size()));
    }
    return chunk;
  }

  /** Returns the index of the entry, and leaves the cached folds to the caller. */
  final int putLate(Chunk<V> chunk, long stamp, double number, @Nullable V value) {
    int index = chunk.openGapAfter(stamp);
    chunk.put(index, stamp, number, value);
    size++;
    return index;
  }

  private Chunk<V> split(Chunk<V> chunk) {
    int half = Chunk.CAPACITY / 2;
    Chunk<V> second = addChunkAfter(chunk, chunk == newest ? Chunk.CAPACITY : withSlack(half));
    chunk.copyTo(half, second, 0, half);
    second.to = half;
    chunk.release(half, chunk.to);
    chunk.to = half;
    chunk.repack(withSlack(half));
    chunk.invalidate();
    return second;
  }

  private static int withSlack(int size) {
    return Math.min(Chunk.CAPACITY, size + Chunk.CAPACITY / 4);
  }

  private static boolean startsAfter(Chunk<?> chunk, long stamp) {
    return isAfter(chunk.stamps[chunk.from], stamp);
  }

  private Chunk<V> addChunkAfter(Chunk<V> previous, int capacity) {
    Chunk<V> chunk = new Chunk<>(previous.holdsNumbers(), capacity, ++chunksMade);
    Chunk<V> next = previous.newer;
    TreeNode.link(previous, chunk, next);
    join(previous, chunk);
    join(chunk, next);
    return chunk;
  }

  private void unlink(Chunk<V> chunk) {
    TreeNode.unlink(chunk);
    join(chunk.older, chunk.newer);
    isolate(chunk);
  }

  /** A dead chunk in the old generation would keep all the others alive. */
  private static void isolate(Chunk<?> chunk) {
    chunk.older = null;
    chunk.newer = null;
    chunk.parent = null;
    chunk.left = null;
    chunk.right = null;
  }

  private void join(@Nullable Chunk<V> older, @Nullable Chunk<V> newer) {
    if (older == null) {
      oldest = requireNonNull(newer);
    } else {
      older.newer = newer;
    }
    if (newer == null) {
      newest = requireNonNull(older);
    } else {
      newer.older = older;
    }
  }
}
