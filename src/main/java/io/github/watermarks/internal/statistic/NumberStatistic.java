package io.github.watermarks.internal.statistic;

import io.github.watermarks.internal.store.StampedList;
import io.github.watermarks.internal.window.WindowSpec;
import java.util.function.ToDoubleFunction;

/** A statistic that keeps the number of each element, and no slices. */
public abstract class NumberStatistic<T, L extends StampedList<?>, R>
    extends ListStatistic<T, L, R> {
  private final ToDoubleFunction<? super T> valueOf;

  /** That of the element last taken. */
  protected double number;

  protected NumberStatistic(WindowSpec<?> window, L entries, ToDoubleFunction<? super T> valueOf) {
    super(window, entries);
    this.valueOf = valueOf;
  }

  @Override
  protected final boolean take(T element, long horizon) {
    number = window.numberOf(element, valueOf);
    return !window.skips(number);
  }
}
