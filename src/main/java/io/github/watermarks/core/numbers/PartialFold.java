package io.github.watermarks.core.numbers;

import io.github.watermarks.core.store.Chunk;
import io.github.watermarks.core.store.EntryFold;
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
      partial.addEach(chunk::stamp, chunk.numbers(), start, end);
    } else {
      for (int i = start; i < end; i++) {
        partial.addAll(chunk.value(i));
      }
    }
  }

  @Override
  public void foldSuffixes(Chunk<P> chunk, int count, List<P> suffixes) {
    if (chunk.holdsNumbers()) {
      suffixes.get(0).foldSuffixes(chunk::stamp, chunk.numbers(), chunk.to(), count, suffixes);
      return;
    }
    for (int k = 1; k <= count; k++) {
      P suffix = suffixes.get(k);
      suffix.clear();
      suffix.addAll(chunk.value(chunk.to() - k));
      suffix.addAll(suffixes.get(k - 1));
    }
  }

  @Override
  public void join(P partial, P newer) {
    partial.addAll(newer);
  }
}
