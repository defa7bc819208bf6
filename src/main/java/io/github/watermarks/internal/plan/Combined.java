package io.github.watermarks.internal.plan;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.internal.timeline.WindowState;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Two statistics, with a result when both have one. */
final class Combined<T, A, B, R> extends Composite<T, R> {

  private final WindowState<T, A> first;
  private final WindowState<T, B> second;
  private final BiFunction<? super A, ? super B, ? extends R> combiner;

  Combined(
      WindowState<T, A> first,
      WindowState<T, B> second,
      BiFunction<? super A, ? super B, ? extends R> combiner) {
    super(List.of(first, second));
    this.first = first;
    this.second = second;
    this.combiner = combiner;
  }

  @Override
  public @Nullable R result() {
    A a = first.result();
    B b = a == null ? null : second.result();
    return a == null || b == null
        ? null
        : requireNonNull(combiner.apply(a, b), "the combiner returned null");
  }
}
