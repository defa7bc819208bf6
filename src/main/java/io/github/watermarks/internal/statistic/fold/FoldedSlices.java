package io.github.watermarks.internal.statistic.fold;

import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.SavedEntries;
import io.github.watermarks.internal.statistic.WriteBuffer;
import io.github.watermarks.internal.window.Storage;
import io.github.watermarks.internal.window.WindowSpec;
import org.jspecify.annotations.Nullable;

/** Keeps one partial for each slice. */
final class FoldedSlices<T, E, P extends EntryPartial<E, P>, R> extends Folded<T, E, P, P, R> {
  private final Storage storage;

  FoldedSlices(WindowSpec<?> window, Storage storage, Folding<T, E, P, R> folding) {
    super(window, folding, (partial, stamp, slice) -> partial.addAll(slice));
    this.storage = storage;
  }

  @Override
  boolean joinsSlice(long stamp) {
    return list.valueAt(storage.entryFor(stamp)) != null;
  }

  @Override
  void add(long stamp, E entry) {
    long place = storage.entryFor(stamp);
    P known = list.valueAt(place);
    P slice = known == null ? folding.empty() : known;
    slice.add(stamp, entry);
    P rest = known == null ? list.add(place, 0, slice) : list.amend(place);
    if (rest != null) {
      rest.add(stamp, entry);
    }
  }

  @Override
  @Nullable E rivalIn(P slice) {
    return folding.rivalIn(slice);
  }

  @Override
  public @Nullable WriteBuffer<T> openBuffer(long deadline) {
    return list.size() == 0 ? null : folding.bufferFor(newest(), deadline);
  }

  @Override
  public void save(ContentsWriter out, long horizon) {
    SavedEntries.write(
        out, list, horizon, (chunk, i) -> folding.saveSlice(out, chunk.stamp(i), chunk.value(i)));
  }

  @Override
  void read(SavedEntries saved) {
    saved.read(
        true,
        stamp -> {
          storage.requireEntry(saved.in(), stamp);
          P slice = folding.empty();
          long count = folding.loadSlice(saved.in(), stamp, slice);
          list.add(stamp, 0, slice);
          return count;
        });
  }
}
