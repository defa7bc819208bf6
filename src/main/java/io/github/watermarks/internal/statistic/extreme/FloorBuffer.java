package io.github.watermarks.internal.statistic.extreme;

import io.github.watermarks.internal.statistic.WriteBuffer;

/** Takes the elements that are worse than the best of the open slice, and so keeps nothing. */
record FloorBuffer<T>(Order<T> order, T floor, long deadline) implements WriteBuffer<T> {

  @Override
  public boolean prepare(T element) {
    return order.cannotAffectResult(element, floor);
  }

  @Override
  public void commit(T element, long now) {}

  @Override
  public void drain() {}
}
