package io.github.watermarks.core.order.boxed;

import io.github.watermarks.core.order.Order;
import io.github.watermarks.core.state.OperatorState;
import io.github.watermarks.core.window.WindowSpec;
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
  public @Nullable T next(T element, long now) {
    if (isSettledFor(element)) {
      @Nullable Object[] ring = elements;
      int slot = cursor;
      double key = keyOf(element);
      if (tryKeep(ring, slot, key)
          || tryLead(ring, slot, key)
          || tryDecline(ring, slot, key)
          || trySuccessor(ring, slot, key)) {
        put(ring, slot, element);
        return at(ring, best);
      }
    }
    return addSlowly(element);
  }

  @Override
  T add(@Nullable Object[] ring, int slot, T element) {
    follow(ring, slot, keyOf(element));
    put(ring, slot, element);
    return at(ring, best);
  }
}
