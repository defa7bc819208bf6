package io.github.watermarks.internal.store;

import java.util.ArrayList;
import org.jspecify.annotations.Nullable;

/**
 * The fold of a {@link FoldedList} in two parts, for each of the next few entries to be its oldest.
 */
final class Suffixes<P extends Partial<P>> {

  private final EntryFold<P> fold;

  /** Whether a spare partial has to be cleared, since it may refer to entries that have left. */
  private final boolean holdsObjects;

  /** The k-th is the older part when k of the covered entries are left. */
  private final ArrayList<P> partials = new ArrayList<>(1);

  private int covered;

  /** How many entries the list still has up to and with the last one covered. */
  private int left;

  /** The stamp of the last entry covered. An entry from then on outlasts these suffixes. */
  long lastStamp;

  /** The newer part: whatever no suffix includes. */
  P rest;

  /** A chunk whose entries are just those of {@link #rest}, which saves folding it again. */
  @Nullable Chunk<Object> restChunk;

  Suffixes(EntryFold<P> fold, boolean holdsObjects) {
    this.fold = fold;
    this.holdsObjects = holdsObjects;
    this.rest = fold.empty();
    partials.add(rest);
  }

  int capacity() {
    return partials.size() - 1;
  }

  boolean isUsable() {
    return left > 0;
  }

  /** Whether there is an older part for the list without its oldest {@code skipped} entries. */
  boolean covers(int skipped) {
    return skipped < left && left - skipped <= covered;
  }

  P without(int skipped) {
    return partials.get(left - skipped);
  }

  /**
   * Covers a chunk's last entries, which follow {@code skipped} others and precede {@code seed}.
   */
  void cover(Chunk<Object> chunk, int count, int skipped, P seed) {
    partials.ensureCapacity(count + 1);
    while (capacity() < count) {
      partials.add(fold.empty());
    }
    partials.set(0, seed);
    fold.foldSuffixes(chunk, count, partials);
    covered = count;
    left = skipped + count;
    lastStamp = chunk.stamps[chunk.to - 1];
  }

  void dropOldest(int count) {
    int stay = left - count;
    if (holdsObjects) {
      for (int k = Math.min(left, covered); k > Math.max(stay, 0); k--) {
        partials.get(k).clear();
      }
      if (stay <= 0) {
        partials.get(0).clear();
        rest.clear();
      }
    }
    if (stay > 0) {
      left = stay;
    } else {
      left = 0;
      restChunk = null;
    }
  }

  void dropAll() {
    dropOldest(left);
  }
}
