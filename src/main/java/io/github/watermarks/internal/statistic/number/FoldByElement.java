package io.github.watermarks.internal.statistic.number;

import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.SavedEntries;
import io.github.watermarks.internal.store.FoldedList;
import io.github.watermarks.internal.store.StampedList;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Keeps each number, and folds them into a {@link Partial}. */
public final class FoldByElement<P extends Partial<P>, R> implements Aggregator<R> {

  private final FoldedList<P, P> numbers;
  private final BiFunction<P, P, R> finish;

  /** {@code finish} makes the result from an older and a newer part, and changes neither. */
  public FoldByElement(PartialFold<P> fold, BiFunction<P, P, R> finish) {
    this.numbers = new FoldedList<>(fold, true);
    this.finish = finish;
  }

  @Override
  public StampedList<P> entries() {
    return numbers;
  }

  @Override
  public void add(long stamp, double number) {
    P rest = numbers.add(stamp, number, null);
    if (rest != null) {
      rest.add(stamp, number);
    }
  }

  @Override
  public @Nullable R result(long horizon) {
    return numbers.size() == 0 ? null : numbers.read(0, finish);
  }

  @Override
  public void save(ContentsWriter out, long horizon) {
    SavedEntries.writeNumbers(out, numbers, horizon);
  }

  @Override
  public void load(SavedEntries saved) {
    saved.readNumbers(this::add);
  }
}
