package io.github.watermarks.internal.statistic.fold;

import io.github.watermarks.internal.store.Chunk;
import io.github.watermarks.internal.store.EntryFold;
import java.util.List;
import java.util.function.Supplier;

/** Folds a list of numbers. */
public final class NumberEntries<P extends NumberPartial<P>> extends EntryFold<P> {

  /** The same arithmetic, for a list of slices. */
  final ValueEntries<P> ofSlices;

  public NumberEntries(Supplier<P> empties, boolean commutes) {
    super(empties, commutes);
    this.ofSlices = ValueEntries.ofSlices(empties, commutes);
  }

  @Override
  protected void append(P partial, Chunk<Object> chunk, int start, int end) {
    for (int i = start; i < end; i++) {
      partial.add(chunk.stamp(i), chunk.number(i));
    }
  }

  @Override
  protected void foldSuffixes(Chunk<Object> chunk, int count, List<P> suffixes) {
    for (int k = 1; k <= count; k++) {
      int index = chunk.to() - k;
      suffixes.get(k).setToPrepended(chunk.stamp(index), chunk.number(index), suffixes.get(k - 1));
    }
  }
}
