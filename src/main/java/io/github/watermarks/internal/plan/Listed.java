package io.github.watermarks.internal.plan;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.internal.timeline.WindowState;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Any number of statistics, with a result when all have one. */
final class Listed<T, R> extends Composite<T, R> {
  private final List<WindowState<T, Object>> parts;
  private final Function<List<Object>, ? extends R> combiner;

  Listed(List<WindowState<T, Object>> parts, Function<List<Object>, ? extends R> combiner) {
    super(parts);
    this.parts = parts;
    this.combiner = combiner;
  }

  @Override
  public @Nullable R result(boolean orZero) {
    List<Object> results = new ArrayList<>(parts.size());
    for (WindowState<T, Object> part : parts) {
      Object result = part.result(orZero);
      if (result == null) {
        return null;
      }
      results.add(result);
    }
    return requireNonNull(combiner.apply(results), "the combiner returned null");
  }
}
