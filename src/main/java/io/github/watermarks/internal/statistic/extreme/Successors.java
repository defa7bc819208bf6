package io.github.watermarks.internal.statistic.extreme;

import static io.github.watermarks.internal.store.Stamps.isAfter;

import io.github.watermarks.internal.store.Chunk;
import io.github.watermarks.internal.store.StampedList;
import org.jspecify.annotations.Nullable;

/**
 * The elements that can still become the best, once the best and those before them have left.
 *
 * <p>Pruning on each arrival takes a loop whose length no branch predictor can guess. So elements
 * in order gather in the newest chunk, and are pruned in one scan that branches predictably.
 */
final class Successors<T> extends StampedList<T> {

  /** From here on, a full chunk is pruned before it may grow. */
  private static final int WORTH_PRUNING = 48;

  private final Order<T> order;

  /** How many of the newest entries await pruning. The others are strictly worsening. */
  private int waiting;

  Successors(Order<T> order) {
    super(false);
    this.order = order;
  }

  /** Adds an element that is not late, and compares it later. */
  void enqueue(T element, long stamp) {
    if (newest().isFull() && (size() >= WORTH_PRUNING || isAtEndOfChunk())) {
      prune();
    }
    append(stamp, 0, element);
    waiting++;
  }

  /** Adds an element that beats all later ones to a pruned list, and drops those that it beats. */
  void place(T element, long stamp) {
    Chunk<T> chunk = insert(stamp, 0, element);
    int index = chunk.indexAfter(stamp) - 1;
    dropBeaten(chunk, index, index, element);
  }

  /** Drops each entry that a later one beats or ties, which changes no result. */
  void prune() {
    if (waiting > 0) {
      pruneWaiting();
      waiting = 0;
    }
  }

  T last() {
    return newest().value(newest().to() - 1);
  }

  T takeOldest() {
    T oldest = oldest().value(oldest().from());
    removeOldest(1);
    return oldest;
  }

  private void pruneWaiting() {
    Chunk<T> chunk = newest();
    int firstWaiting = chunk.to() - waiting;
    int survivors = chunk.to() - 1;
    T leader = chunk.value(survivors);
    for (int i = survivors - 1; i >= firstWaiting; i--) {
      T candidate = chunk.value(i);
      if (order.compareAccepted(candidate, leader) > 0) {
        chunk.move(i, --survivors);
        leader = candidate;
      }
    }
    dropBeaten(chunk, firstWaiting, survivors, leader);
  }

  /** Drops everything, or from a pruned list all up to {@code stamp}. */
  void dropUpTo(long stamp) {
    if (hasAnyUpTo(stamp)) {
      removeOldest(countUpTo(stamp));
      waiting = 0;
    }
  }

  /** The chunk that has the first entry after {@code stamp}, if any has. */
  @Nullable Chunk<T> chunkAfter(long stamp) {
    if (!isLate(stamp)) {
      return null;
    }
    if (!hasAnyUpTo(stamp)) {
      return oldest();
    }
    Chunk<T> chunk = seek(stamp);
    return isAfter(chunk.stamp(chunk.to() - 1), stamp) ? chunk : chunk.newer();
  }

  /**
   * Closes the gap from {@code start} to the leader's index, and drops all before that it beats.
   */
  private void dropBeaten(Chunk<T> chunk, int start, int leaderIndex, T leader) {
    start = firstBeaten(chunk, start, leader);
    boolean reachesFurther = start == chunk.from();
    if (start < leaderIndex) {
      remove(chunk, start, leaderIndex);
    }
    if (reachesFurther && chunk.older() != null) {
      dropBeatenChunks(chunk, leader);
    }
  }

  /** Whole chunks go for one comparison each, so that a long decline ends with no long pause. */
  private void dropBeatenChunks(Chunk<T> chunk, T leader) {
    Chunk<T> older = chunk.older();
    while (older != null && order.compareAccepted(older.value(older.from()), leader) <= 0) {
      remove(older, older.from(), older.to());
      older = chunk.older();
    }
    if (older != null) {
      remove(older, firstBeaten(older, older.to(), leader), older.to());
      joinIfSparse(chunk);
    }
  }

  private int firstBeaten(Chunk<T> chunk, int end, T leader) {
    while (end > chunk.from() && order.compareAccepted(chunk.value(end - 1), leader) <= 0) {
      end--;
    }
    return end;
  }
}
