package io.github.watermarks.internal.statistic.ring;

import io.github.watermarks.internal.statistic.extreme.Order;
import io.github.watermarks.internal.window.WindowSpec;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The best of the last n boxed numbers: {@code countMode} on the usual element types. */
public final class BlockExtreme<T> extends BoxedRing<T, T> {

  /** For a count window in natural order. */
  public BlockExtreme(
      Order<T> order, WindowSpec<?> window, Supplier<? extends ElementRing<T, T>> general) {
    super(order, window, general);
  }

  @Override
  T add(@Nullable Object[] ring, int slot, T element) {
    follow(ring, slot, keyOf(element));
    put(ring, slot, element);
    return at(ring, best);
  }

  @Override
  @Nullable T addHole(@Nullable Object[] ring, int slot) {
    follow(ring, slot, NONE);
    putHole(ring, slot);
    return bestAt(ring, best);
  }

  @Override
  List<Order<T>> orders(Order<T> own) {
    return List.of(own);
  }
}
