package io.github.watermarks.internal.store;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An associative way to sum entries up in mutable partial results of type {@code P}. It only ever
 * adds, so an entry that has left leaves no trace.
 */
public interface EntryFold<V, P> {

  P empty();

  /** Adds the entries from {@code start} up to {@code end}, which are newer than those in it. */
  void append(P partial, Chunk<V> chunk, int start, int end);

  /**
   * For each k from 1 to {@code count}, overwrites the k-th of {@code suffixes} with the fold of
   * the chunk's last k entries, followed by the first of that list.
   */
  void foldSuffixes(Chunk<V> chunk, int count, List<P> suffixes);

  /** Adds all of {@code newer}, which stays as it is. */
  void join(P partial, P newer);

  /** Whether the order of the entries makes no difference. */
  boolean commutes();

  /** Lets go of any object that a spare partial refers to, or null if they refer to none. */
  default @Nullable Consumer<P> releaser() {
    return null;
  }
}
