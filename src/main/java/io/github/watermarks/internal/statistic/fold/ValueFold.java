package io.github.watermarks.internal.statistic.fold;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.store.Chunk;
import io.github.watermarks.internal.store.FoldedList;
import io.github.watermarks.internal.window.Storage;
import io.github.watermarks.internal.window.WindowSpec;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Folds an object that stands for each element.
 *
 * @param <E> what is kept of an element
 */
public abstract class ValueFold<T, E, P extends ValuePartial<E, P>, R> extends Fold<T, P, R> {
  private @Nullable E taken;

  /** {@code commutes} says that the order of the entries makes no difference. */
  protected ValueFold(WindowSpec<?> window, Supplier<P> empties, boolean commutes) {
    super(
        window,
        window.storage(commutes),
        new FoldedList<>(
            window.storage(commutes) == Storage.BY_ELEMENT
                ? ValueEntries.<E, P>ofElements(empties, commutes)
                : ValueEntries.ofSlices(empties, commutes),
            false));
  }

  /** Null for an element that the window skips. It may throw, and changes nothing. */
  protected abstract @Nullable E entryOf(T element, long horizon);

  protected abstract void saveValue(ContentsWriter out, E entry);

  protected abstract E loadValue(ContentsReader in, long stamp);

  /** For a list by element that is not empty. */
  protected final E newestEntry() {
    return ValueEntries.<E>cast(entries.newest().value(entries.newest().to() - 1));
  }

  final E taken() {
    return requireNonNull(taken);
  }

  @Override
  protected final boolean take(T element, long horizon) {
    taken = window.skips(element) ? null : entryOf(element, horizon);
    return taken != null;
  }

  @Override
  protected void add(long stamp) {
    super.add(stamp);
    taken = null;
  }

  @Override
  final @Nullable P addEntry(long stamp) {
    return entries.add(stamp, 0, taken());
  }

  @Override
  void addTo(P partial, long stamp) {
    partial.add(stamp, taken());
  }

  @Override
  final void saveEntry(ContentsWriter out, Chunk<Object> chunk, int index) {
    saveValue(out, ValueEntries.<E>cast(chunk.value(index)));
  }

  @Override
  final void takeSaved(ContentsReader in, long stamp) {
    taken = loadValue(in, stamp);
  }
}
