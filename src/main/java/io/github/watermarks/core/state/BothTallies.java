package io.github.watermarks.core.state;

import org.jspecify.annotations.Nullable;

/** Takes an element into two tallies, or into neither. */
public record BothTallies<T>(Tally<T> first, Tally<T> second) implements Tally<T> {

  /** Null unless there are two. */
  public static <T> @Nullable Tally<T> of(@Nullable Tally<T> first, @Nullable Tally<T> second) {
    return first == null || second == null ? null : new BothTallies<>(first, second);
  }

  @Override
  public boolean open() {
    return first.open() && second.open();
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
