package io.github.watermarks.core.numbers;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.core.store.FoldedList;
import io.github.watermarks.core.store.StampedList;
import io.github.watermarks.core.window.WindowSpec;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Folds the numbers of any window: it keeps each of them, or a partial for each slice. */
public abstract class FoldedStatistic<T, P extends Partial<P>, R> extends NumberStatistic<T, R, P> {

  protected final FoldedList<P, P> entries;

  protected FoldedStatistic(
      WindowSpec<?> window, ToDoubleFunction<? super T> valueOf, PartialFold<P> fold) {
    super(window, valueOf);
    this.entries = new FoldedList<>(fold, !window.isSliced());
  }

  @Override
  protected final StampedList<P> entries() {
    return entries;
  }

  @Override
  protected void add(long stamp, double number) {
    P rest = window.isSliced() ? addToSlice(stamp, number) : entries.add(stamp, number, null);
    if (rest != null) {
      rest.add(stamp, number);
    }
  }

  /** Moves the figures of a tally into a slice that exists. */
  protected final void drainInto(long stamp, P figures) {
    requireNonNull(entries.valueAt(stamp)).addAll(figures);
    P rest = entries.amend(stamp);
    if (rest != null) {
      rest.addAll(figures);
    }
    figures.clear();
  }

  private @Nullable P addToSlice(long stamp, double number) {
    P slice = entries.valueAt(stamp);
    if (slice != null) {
      slice.add(stamp, number);
      return entries.amend(stamp);
    }
    slice = entries.fold().empty();
    slice.add(stamp, number);
    return entries.add(stamp, 0, slice);
  }
}
