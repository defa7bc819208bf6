package io.github.watermarks.internal.statistic.fold;

import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.ListStatistic;
import io.github.watermarks.internal.statistic.SavedEntries;
import io.github.watermarks.internal.store.Chunk;
import io.github.watermarks.internal.store.FoldedList;
import io.github.watermarks.internal.store.Partial;
import io.github.watermarks.internal.window.Storage;
import io.github.watermarks.internal.window.WindowSpec;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Folds a window into partials, at the costs of a {@link FoldedList}. It keeps the least that the
 * window allows: an entry for each element, or one partial for each slice.
 */
public abstract class Fold<T, P extends Partial<P>, R> extends ListStatistic<T, FoldedList<P>, R>
    implements BiFunction<P, P, @Nullable R> {
  protected final Storage storage;

  Fold(WindowSpec<?> window, Storage storage, FoldedList<P> entries) {
    super(window, entries);
    this.storage = storage;
  }

  /** The result of an older and a newer part, which stay as they are. */
  @Override
  public abstract @Nullable R apply(P older, P newer);

  /** Adds what was taken to the list, and returns the partial that it also has to go into. */
  abstract @Nullable P addEntry(long stamp);

  abstract void addTo(P partial, long stamp);

  void addToSlice(P slice, long stamp) {
    addTo(slice, stamp);
  }

  abstract void saveEntry(ContentsWriter out, Chunk<Object> chunk, int index);

  /** Takes a saved entry, as if it were an element. */
  abstract void takeSaved(ContentsReader in, long stamp);

  protected abstract void saveSlice(ContentsWriter out, long stamp, P slice);

  /** Fills an empty slice, and returns how many elements it is known to stand for. */
  protected abstract long loadSlice(ContentsReader in, long stamp, P slice);

  /** The slice that has the elements with this stamp, if there is one. */
  protected final @Nullable P sliceOf(long stamp) {
    Object slice = storage == Storage.BY_ELEMENT ? null : entries.valueAt(storage.entryFor(stamp));
    return slice == null ? null : ValueEntries.<P>cast(slice);
  }

  protected final P sliceAt(Chunk<Object> chunk, int index) {
    return ValueEntries.<P>cast(chunk.value(index));
  }

  protected final @Nullable P newestSlice() {
    return entries.size() == 0 ? null : sliceOf(entries.newestStamp());
  }

  @Override
  protected final boolean hasEntryFor(long stamp) {
    return sliceOf(stamp) != null;
  }

  @Override
  protected void add(long stamp) {
    P rest = storage == Storage.BY_ELEMENT ? addEntry(stamp) : joinSlice(stamp);
    if (rest != null) {
      addTo(rest, stamp);
    }
  }

  @Override
  public @Nullable R result(long horizon) {
    return entries.size() == 0 ? null : entries.read(0, this);
  }

  @Override
  public void save(ContentsWriter out, long horizon) {
    SavedEntries.write(
        out,
        entries,
        horizon,
        storage == Storage.BY_ELEMENT
            ? (chunk, i) -> saveEntry(out, chunk, i)
            : (chunk, i) -> saveSlice(out, chunk.stamp(i), sliceAt(chunk, i)));
  }

  @Override
  protected void read(SavedEntries saved) {
    saved.read(storage != Storage.BY_ELEMENT, stamp -> readOne(saved.in(), stamp));
  }

  private long readOne(ContentsReader in, long stamp) {
    if (storage == Storage.BY_ELEMENT) {
      takeSaved(in, stamp);
      add(stamp);
      return 1;
    }
    storage.requireEntry(in, stamp);
    P slice = entries.fold().empty();
    long count = loadSlice(in, stamp, slice);
    entries.add(stamp, 0, slice);
    return count;
  }

  private @Nullable P joinSlice(long stamp) {
    P known = sliceOf(stamp);
    P slice = known == null ? entries.fold().empty() : known;
    addToSlice(slice, stamp);
    long place = storage.entryFor(stamp);
    return known == null ? entries.add(place, 0, slice) : entries.amend(place);
  }
}
