package io.github.watermarks.core.store;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The fold of a {@link FoldedList} in two parts, for each of the next few entries to be its oldest.
 * Entries are known by their ordinal, which counts from the first that the list ever had.
 */
final class Suffixes<V, P> {

  private final EntryFold<V, P> fold;
  private final @Nullable Consumer<P> releaser;

  /** The older part when the oldest entry's ordinal is {@code end - 1 - index}. */
  private @Nullable Object[] partials = {};

  private long start;
  private long end;

  /** The stamp of the last entry covered. An entry from then on outlasts these suffixes. */
  long lastStamp;

  /** The newer part: whatever no suffix includes. */
  P rest;

  /** A chunk whose entries are just those of {@link #rest}, which saves folding it again. */
  @Nullable Chunk<V> restChunk;

  Suffixes(EntryFold<V, P> fold) {
    this.fold = fold;
    this.releaser = fold.releaser();
    this.rest = fold.empty();
  }

  int capacity() {
    return partials.length;
  }

  boolean isUsable() {
    return start < end;
  }

  boolean covers(long ordinal) {
    return ordinal >= start && ordinal < end;
  }

  P from(long ordinal) {
    return ChunkFolds.cached(fold, requireNonNull(partials[(int) (end - 1 - ordinal)]));
  }

  /** Covers a chunk from {@code index} on, where {@code seed} follows it in each suffix. */
  void cover(Chunk<V> chunk, int index, long ordinal, P seed) {
    int count = chunk.to - index;
    if (partials.length < count) {
      partials = Arrays.copyOf(partials, count);
    }
    P newer = seed;
    for (int i = 0; i < count; i++) {
      Object spare = partials[i];
      if (spare == null) {
        spare = fold.empty();
        partials[i] = spare;
      }
      P suffix = ChunkFolds.cached(fold, spare);
      fold.prepend(suffix, chunk, chunk.to - 1 - i, newer);
      newer = suffix;
    }
    start = ordinal;
    end = ordinal + count;
    lastStamp = chunk.stamps[chunk.to - 1];
  }

  void dropBefore(long ordinal) {
    if (releaser != null) {
      for (long dropped = start; dropped < Math.min(ordinal, end); dropped++) {
        releaser.accept(from(dropped));
      }
      if (ordinal >= end) {
        releaser.accept(rest);
      }
    }
    start = Math.max(start, ordinal);
    if (start >= end) {
      restChunk = null;
    }
  }

  void dropAll() {
    dropBefore(end);
  }
}
