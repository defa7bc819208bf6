package io.github.watermarks.internal.statistic;

import static io.github.watermarks.internal.store.Stamps.earlier;

import org.jspecify.annotations.Nullable;

/** Takes an element into two buffers, or into neither. */
public record JoinedBuffers<T>(WriteBuffer<T> first, WriteBuffer<T> second)
    implements WriteBuffer<T> {

  /** Null unless there are two. */
  public static <T> @Nullable WriteBuffer<T> of(
      @Nullable WriteBuffer<T> first, @Nullable WriteBuffer<T> second) {
    return first == null || second == null ? null : new JoinedBuffers<>(first, second);
  }

  @Override
  public long deadline() {
    return earlier(first.deadline(), second.deadline());
  }

  @Override
  public boolean prepare(T element) {
    return first.prepare(element) && second.prepare(element);
  }

  @Override
  public void commit(T element, long now) {
    first.commit(element, now);
    second.commit(element, now);
  }

  @Override
  public void drain() {
    first.drain();
    second.drain();
  }
}
