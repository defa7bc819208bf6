package io.github.watermarks.internal.statistic.fold;

import io.github.watermarks.internal.store.Chunk;
import io.github.watermarks.internal.store.EntryFold;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Folds the values of a list, which are entries or slices, into partials. */
record CommutingFold<V, P extends EntryPartial<?, P>>(Supplier<P> empties, Adder<V, P> adder)
    implements EntryFold<V, P> {
  /** Adds one value to a partial. */
  @FunctionalInterface
  interface Adder<V, P> {
    void add(P partial, long stamp, V value);
  }

  @Override
  public P empty() {
    return empties.get();
  }

  @Override
  public void append(P partial, Chunk<V> chunk, int start, int end) {
    for (int i = start; i < end; i++) {
      adder.add(partial, chunk.stamp(i), chunk.value(i));
    }
  }

  @Override
  public void foldSuffixes(Chunk<V> chunk, int count, List<P> suffixes) {
    for (int k = 1; k <= count; k++) {
      P suffix = suffixes.get(k);
      int index = chunk.to() - k;
      suffix.clear();
      adder.add(suffix, chunk.stamp(index), chunk.value(index));
      suffix.addAll(suffixes.get(k - 1));
    }
  }

  @Override
  public void join(P partial, P newer) {
    partial.addAll(newer);
  }

  @Override
  public boolean commutes() {
    return true;
  }

  @Override
  public Consumer<P> releaser() {
    return P::clear;
  }
}
