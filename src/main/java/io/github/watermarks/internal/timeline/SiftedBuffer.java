package io.github.watermarks.internal.timeline;

import io.github.watermarks.internal.statistic.WriteBuffer;
import io.github.watermarks.internal.window.WindowSpec;

/** Gives a buffer only the elements that pass a window's {@code where}. */
final class SiftedBuffer<T> implements WriteBuffer<T> {
  private final WindowSpec<? super T> window;
  private final WriteBuffer<T> buffer;
  private boolean admitted = true;

  SiftedBuffer(WindowSpec<? super T> window, WriteBuffer<T> buffer) {
    this.window = window;
    this.buffer = buffer;
  }

  @Override
  public long deadline() {
    return buffer.deadline();
  }

  /** Threads may share a buffer that keeps nothing, so the answer does not go by the field. */
  @Override
  public boolean prepare(T element) {
    boolean passes = window.admits(element);
    if (passes != admitted) {
      admitted = passes;
    }
    return !passes || buffer.prepare(element);
  }

  @Override
  public void commit(T element, long now) {
    if (admitted) {
      buffer.commit(element, now);
    }
  }

  @Override
  public void drain() {
    buffer.drain();
  }
}
