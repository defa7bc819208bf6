package io.github.watermarks.internal.store;

import java.util.List;
import java.util.function.Supplier;

/**
 * An associative way to sum a list's entries up in partials. It only ever adds, so an entry that
 * has left leaves no trace.
 */
public abstract class EntryFold<P extends Partial<P>> {

  private final Supplier<P> empties;
  private final boolean commutes;

  protected EntryFold(Supplier<P> empties, boolean commutes) {
    this.empties = empties;
    this.commutes = commutes;
  }

  /** Adds the entries from {@code start} up to {@code end}, which are newer than those in it. */
  protected abstract void append(P partial, Chunk<Object> chunk, int start, int end);

  /**
   * For each k from 1 to {@code count}, overwrites the k-th of {@code suffixes} with the fold of
   * the chunk's last k entries, followed by the first of that list.
   */
  protected abstract void foldSuffixes(Chunk<Object> chunk, int count, List<P> suffixes);

  public final P empty() {
    return empties.get();
  }

  /** Whether the order of the entries makes no difference. */
  public final boolean commutes() {
    return commutes;
  }
}
