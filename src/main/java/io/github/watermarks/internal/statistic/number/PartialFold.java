package io.github.watermarks.internal.statistic.number;

import io.github.watermarks.internal.store.Chunk;
import io.github.watermarks.internal.store.EntryFold;
import java.util.List;
import java.util.function.Supplier;

/**
 * Folds a list of numbers, or of slices that are partials themselves.
 *
 * @param commutes whether the order of the numbers makes no difference
 */
public record PartialFold<P extends Partial<P>>(Supplier<P> empties, boolean commutes)
    implements EntryFold<P, P> {

  @Override
  public P empty() {
    return empties.get();
  }

  @Override
  public void append(P partial, Chunk<P> chunk, int start, int end) {
    if (chunk.holdsNumbers()) {
      for (int i = start; i < end; i++) {
        partial.add(chunk.stamp(i), chunk.number(i));
      }
    } else {
      for (int i = start; i < end; i++) {
        partial.addAll(chunk.value(i));
      }
    }
  }

  @Override
  public void foldSuffixes(Chunk<P> chunk, int count, List<P> suffixes) {
    for (int k = 1; k <= count; k++) {
      P suffix = suffixes.get(k);
      int index = chunk.to() - k;
      if (chunk.holdsNumbers()) {
        suffix.setToPrepended(chunk.stamp(index), chunk.number(index), suffixes.get(k - 1));
      } else {
        suffix.clear();
        suffix.addAll(chunk.value(index));
        suffix.addAll(suffixes.get(k - 1));
      }
    }
  }

  @Override
  public void join(P partial, P newer) {
    partial.addAll(newer);
  }
}
