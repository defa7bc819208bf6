package io.github.watermarks.core.order.boxed;

import io.github.watermarks.core.numbers.Boxes;
import io.github.watermarks.core.order.Order;
import io.github.watermarks.core.state.OperatorState;
import io.github.watermarks.core.window.WindowSpec;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The best of the last n boxed numbers: {@code countMode} on the usual element types. */
public final class BlockExtreme<T> extends BoxedRing<T, T> {

  /** The slot of the best. A reference would cost a write barrier for each change. */
  private int leader;

  /** For a count window in natural order. */
  public BlockExtreme(
      Order<T> order, WindowSpec<?> window, Supplier<? extends OperatorState<T, T>> general) {
    super(order, window, general);
  }

  @Override
  public @Nullable T next(T element, long now) {
    T result = isSettledFor(element) ? add(element) : null;
    return result != null ? result : addUnsettled(element);
  }

  @Override
  @Nullable T add(T element) {
    @Nullable Object[] ring = elements;
    int slot = cursor;
    double number = Boxes.numberOf(element);
    if (!ignores(slot, number)) {
      if (slot >= ring.length) {
        return null;
      }
      leader = follow(ring, slot, number);
    }
    cursor = slot + 1;
    ring[slot] = element;
    return at(leader);
  }
}
