package io.github.watermarks.internal.statistic.ring;

import io.github.watermarks.internal.statistic.extreme.Order;
import io.github.watermarks.internal.timeline.OperatorState;
import io.github.watermarks.internal.window.WindowSpec;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The best of the last n boxed numbers: {@code countMode} on the usual element types. */
public final class BlockExtreme<T> extends BoxedRing<T, T> {

  /** For a count window in natural order. */
  public BlockExtreme(
      Order<T> order, WindowSpec<?> window, Supplier<? extends OperatorState<T, T>> general) {
    super(order, window, general);
  }

  @Override
  T add(@Nullable Object[] ring, int slot, T element) {
    follow(ring, slot, keyOf(element));
    put(ring, slot, element);
    return at(ring, best);
  }
}
