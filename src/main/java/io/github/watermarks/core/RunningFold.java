package io.github.watermarks.core;

import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A {@link Fold} over a window that nothing leaves, in O(1) time and space. */
final class RunningFold<T, R> implements Aggregate<T, R> {

  private final ToDoubleFunction<? super T> valueOf;
  private final Fold<R> fold;

  /** The saved fold of the first value, which is the pivot. */
  private double @Nullable [] first;

  private double value;

  RunningFold(ToDoubleFunction<? super T> valueOf, Fold<R> fold) {
    this.valueOf = valueOf;
    this.fold = fold;
  }

  @Override
  public void prepare(T element, long stamp, long horizon) {
    value = valueOf.applyAsDouble(element);
  }

  @Override
  public boolean commit(T element, long stamp, long horizon) {
    if (first == null) {
      first = new double[fold.width()];
      fold.clear(value);
      fold.add(value);
      fold.save(first, 0);
      fold.clear(value);
    } else {
      fold.add(value);
    }
    return false;
  }

  @Override
  public @Nullable R result() {
    return first == null ? null : fold.combine(first, 0);
  }
}
