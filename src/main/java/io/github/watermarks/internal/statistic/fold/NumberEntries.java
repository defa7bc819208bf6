package io.github.watermarks.internal.statistic.fold;

import io.github.watermarks.internal.store.Chunk;
import io.github.watermarks.internal.store.EntryFold;
import java.util.List;
import java.util.function.Supplier;

/** Folds a list of numbers. */
public final class NumberEntries<P extends NumberPartial<P>> implements EntryFold<Object, P> {
  private final ValueEntries<P> slices;

  /** {@code commutes} says that the order of the numbers makes no difference. */
  public NumberEntries(Supplier<P> empties, boolean commutes) {
    this.slices = ValueEntries.ofSlices(empties, commutes);
  }

  /** The same arithmetic, for a list of slices. */
  ValueEntries<P> ofSlices() {
    return slices;
  }

  @Override
  public P empty() {
    return slices.empty();
  }

  @Override
  public void append(P partial, Chunk<Object> chunk, int start, int end) {
    for (int i = start; i < end; i++) {
      partial.add(chunk.stamp(i), chunk.number(i));
    }
  }

  @Override
  public void foldSuffixes(Chunk<Object> chunk, int count, List<P> suffixes) {
    for (int k = 1; k <= count; k++) {
      int index = chunk.to() - k;
      suffixes.get(k).setToPrepended(chunk.stamp(index), chunk.number(index), suffixes.get(k - 1));
    }
  }

  @Override
  public void join(P partial, P newer) {
    partial.addAll(newer);
  }

  @Override
  public boolean commutes() {
    return slices.commutes();
  }
}
