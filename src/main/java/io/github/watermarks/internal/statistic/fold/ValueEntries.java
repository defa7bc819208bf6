package io.github.watermarks.internal.statistic.fold;

import io.github.watermarks.internal.store.Chunk;
import io.github.watermarks.internal.store.EntryFold;
import io.github.watermarks.internal.store.Partial;
import java.util.List;
import java.util.function.Supplier;

/** Folds a list of objects, which are either what is kept of each element, or slices. */
final class ValueEntries<P extends Partial<P>> extends EntryFold<P> {
  @FunctionalInterface
  interface Adder<P> {
    void add(P partial, long stamp, Object value);
  }

  private final Adder<P> adder;

  private ValueEntries(Supplier<P> empties, boolean commutes, Adder<P> adder) {
    super(empties, commutes);
    this.adder = adder;
  }

  static <P extends Partial<P>> ValueEntries<P> ofSlices(Supplier<P> empties, boolean commutes) {
    return new ValueEntries<>(
        empties, commutes, (partial, stamp, slice) -> partial.addAll(ValueEntries.<P>cast(slice)));
  }

  static <E, P extends ValuePartial<E, P>> ValueEntries<P> ofElements(
      Supplier<P> empties, boolean commutes) {
    return new ValueEntries<>(
        empties,
        commutes,
        (partial, stamp, entry) -> partial.add(stamp, ValueEntries.<E>cast(entry)));
  }

  // A list's storage says whether it holds entries or slices, and never changes.
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  static <V> V cast(Object value) {
    return (V) value;
  }

  @Override
  protected void append(P partial, Chunk<Object> chunk, int start, int end) {
    for (int i = start; i < end; i++) {
      adder.add(partial, chunk.stamp(i), chunk.value(i));
    }
  }

  @Override
  protected void foldSuffixes(Chunk<Object> chunk, int count, List<P> suffixes) {
    for (int k = 1; k <= count; k++) {
      P suffix = suffixes.get(k);
      int index = chunk.to() - k;
      suffix.clear();
      adder.add(suffix, chunk.stamp(index), chunk.value(index));
      suffix.addAll(suffixes.get(k - 1));
    }
  }
}
