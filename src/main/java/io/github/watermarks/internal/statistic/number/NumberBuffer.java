package io.github.watermarks.internal.statistic.number;

import io.github.watermarks.internal.statistic.WriteBuffer;
import io.github.watermarks.internal.window.WindowSpec;
import java.util.function.ToDoubleFunction;

/** Reads the numbers of buffered elements, all of which belong to one slice. */
final class NumberBuffer<T> implements WriteBuffer<T> {

  private final WindowSpec<?> window;
  private final ToDoubleFunction<? super T> valueOf;
  private final Aggregator.SliceBuffer slice;
  private final long deadline;
  private double prepared;

  NumberBuffer(
      WindowSpec<?> window,
      ToDoubleFunction<? super T> valueOf,
      Aggregator.SliceBuffer slice,
      long deadline) {
    this.window = window;
    this.valueOf = valueOf;
    this.slice = slice;
    this.deadline = deadline;
  }

  @Override
  public long deadline() {
    return deadline;
  }

  @Override
  public boolean prepare(T element) {
    prepared = NumberStatistic.read(element, valueOf, window);
    return true;
  }

  @Override
  public void commit(T element, long now) {
    if (!window.skips(prepared)) {
      slice.add(prepared);
    }
  }

  @Override
  public void drain() {
    slice.drain();
  }
}
