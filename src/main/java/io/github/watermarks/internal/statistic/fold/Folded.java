package io.github.watermarks.internal.statistic.fold;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.internal.statistic.SavedEntries;
import io.github.watermarks.internal.statistic.StatisticState;
import io.github.watermarks.internal.statistic.Times;
import io.github.watermarks.internal.store.FoldedList;
import io.github.watermarks.internal.window.Storage;
import io.github.watermarks.internal.window.WindowSpec;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link Folding} over a {@link FoldedList}, whose costs it has.
 *
 * @param <V> what the list holds: entries, or slices
 */
abstract class Folded<T, E, P extends EntryPartial<E, P>, V, R> implements StatisticState<T, R> {
  final Folding<T, E, P, R> folding;
  final FoldedList<V, P> list;
  private final WindowSpec<?> window;
  private final BiFunction<P, P, @Nullable R> finish;
  private @Nullable E prepared;

  Folded(WindowSpec<?> window, Folding<T, E, P, R> folding, CommutingFold.Adder<V, P> adder) {
    this.window = window;
    this.folding = folding;
    this.list = new FoldedList<>(new CommutingFold<>(folding::empty, adder), false);
    this.finish = folding::finish;
  }

  /** Keeps the least that the window allows. */
  static <T, E, P extends EntryPartial<E, P>, R> StatisticState<T, R> of(
      WindowSpec<?> window, Folding<T, E, P, R> folding) {
    Storage storage = window.storage(true);
    return storage == Storage.BY_ELEMENT
        ? new FoldedElements<>(window, folding)
        : new FoldedSlices<>(window, storage, folding);
  }

  /** Whether an entry with this stamp needs no room of its own. */
  abstract boolean joinsSlice(long stamp);

  abstract void add(long stamp, E entry);

  abstract @Nullable E rivalIn(V value);

  abstract void read(SavedEntries saved);

  @Override
  public final boolean prepare(T element, long stamp, long horizon) {
    E entry = window.skips(element) ? null : folding.entryOf(element);
    if (entry == null) {
      return false;
    }
    folding.vet(entry, list.newestAfter(horizon) > 0 ? rivalIn(newest()) : null);
    if (!window.hasRoom(list, horizon) && !joinsSlice(stamp)) {
      window.limit().check(list.size() + 1L);
    }
    prepared = entry;
    return true;
  }

  @Override
  public final boolean commit(T element, long stamp, long horizon) {
    expire(horizon);
    add(stamp, requireNonNull(prepared));
    prepared = null;
    return false;
  }

  @Override
  public final void expire(long horizon) {
    int count = list.countUpTo(horizon);
    if (count > 0) {
      list.removeOldest(count);
    }
  }

  @Override
  public final @Nullable R result(long horizon) {
    return list.size() == 0 ? null : list.read(0, finish);
  }

  @Override
  public final long oldestAfter(long horizon) {
    return list.oldestAfter(horizon);
  }

  @Override
  public final long newestAfter(long horizon) {
    return list.newestAfter(horizon);
  }

  @Override
  public final void runOn(Times times) {
    folding.runOn(times);
  }

  @Override
  public final boolean comparesWithItself(T element) {
    return folding.comparesWithItself(element);
  }

  @Override
  public final R copy(R result, UnaryOperator<Object> copier) {
    return folding.copy(result, copier);
  }

  @Override
  public final void load(SavedEntries saved) {
    read(saved);
    expire(saved.horizon());
    window.limit().check(list.size());
  }

  /** For a list that is not empty. */
  final V newest() {
    return list.newest().value(list.newest().to() - 1);
  }
}
