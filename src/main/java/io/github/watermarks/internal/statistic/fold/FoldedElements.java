package io.github.watermarks.internal.statistic.fold;

import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.SavedEntries;
import io.github.watermarks.internal.window.WindowSpec;

/** Keeps an entry for each element. */
final class FoldedElements<T, E, P extends EntryPartial<E, P>, R> extends Folded<T, E, P, E, R> {
  FoldedElements(WindowSpec<?> window, Folding<T, E, P, R> folding) {
    super(window, folding, P::add);
  }

  @Override
  boolean joinsSlice(long stamp) {
    return false;
  }

  @Override
  void add(long stamp, E entry) {
    P rest = list.add(stamp, 0, entry);
    if (rest != null) {
      rest.add(stamp, entry);
    }
  }

  @Override
  E rivalIn(E entry) {
    return entry;
  }

  @Override
  public void save(ContentsWriter out, long horizon) {
    SavedEntries.write(
        out, list, horizon, (chunk, i) -> folding.saveEntry(out, chunk.stamp(i), chunk.value(i)));
  }

  @Override
  void read(SavedEntries saved) {
    saved.read(
        false,
        stamp -> {
          add(stamp, folding.loadEntry(saved.in(), stamp));
          return 1;
        });
  }
}
