package io.github.watermarks.core;

import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** {@link Numbers} for a count window, which saves the time and memory of keeping stamps. */
final class CountNumbers<T, R> implements Aggregate<T, R> {

  private final ToDoubleFunction<? super T> valueOf;
  private final NumberSequence<R> values;
  private final int size;
  private int held;
  private double value;

  CountNumbers(ToDoubleFunction<? super T> valueOf, NumberSequence<R> values, int size) {
    this.valueOf = valueOf;
    this.values = values;
    this.size = size;
  }

  @Override
  public void prepare(T element, long stamp, long horizon) {
    value = valueOf.applyAsDouble(element);
  }

  @Override
  public boolean commit(T element, long stamp, long horizon) {
    if (held == size) {
      values.removeOldest(1);
    } else {
      held++;
    }
    values.insert(held - 1, value);
    return false;
  }

  @Override
  public @Nullable R result() {
    return held == 0 ? null : values.result();
  }
}
