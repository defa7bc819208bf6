package io.github.watermarks.core.order;

import io.github.watermarks.core.state.OperatorState;
import io.github.watermarks.core.window.WindowSpec;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The best of the last n boxed numbers, in a ring beside that of their keys.
 *
 * <p>This is {@code countMode} on the usual element types. It calls no comparator, so it stays fast
 * however many windows and types an application uses.
 */
public final class BlockExtreme<T> extends BlockKeys implements OperatorState<T, T> {

  private final Order<T> order;
  private final WindowSpec<?> window;
  private @Nullable Object[] elements = new Object[2];

  /** The class of the elements, set while they may take the short way through {@link #next}. */
  private @Nullable Class<?> settledType;

  /** Takes over at the first element that has no key, or one of another class. */
  private @Nullable OperatorState<T, T> keyless;

  /** For a count window in natural order. */
  public BlockExtreme(Order<T> order, WindowSpec<?> window) {
    this.order = order;
    this.window = window;
  }

  @Override
  public @Nullable T next(T element, long now) {
    // All that is rare is in one call, after which nothing is left to do: no register is spilled.
    return isSettledFor(element) ? enter(element) : nextAfterHousekeeping(element);
  }

  @Override
  public void markAsOneOfMany() {
    if (keyless != null) {
      keyless.markAsOneOfMany();
    }
  }

  /** Whether {@link #enter} can take the element, and gives a result. */
  boolean isSettledFor(T element) {
    return element.getClass() == settledType && cursor < capacity();
  }

  /** Whether the next element is sure to be accepted, and to have a key. */
  boolean takes(T element) {
    return keyless == null
        && Order.hasKey(element)
        && (capacity() == 0 || at(0).getClass() == element.getClass());
  }

  T enter(T element) {
    int slot = cursor;
    int best = add(order.keyOf(element));
    // Read before the write, so that the processor need not guess whether they meet.
    T result = best == slot ? element : at(best);
    elements[slot] = element;
    return result;
  }

  @SuppressWarnings({"unchecked", "NullAway"}) // only enter writes a slot, and only those are read
  T at(int slot) {
    return (T) elements[slot];
  }

  /** Gives the window's elements to another state, oldest first. */
  <S extends OperatorState<T, ?>> S handOver(S heir) {
    int older = hasWrapped() ? window.size() - cursor : 0;
    for (int i = 0; i < older + cursor; i++) {
      var unused = heir.next(at(i < older ? cursor + i : i - older), 0);
    }
    settledType = null;
    elements = new Object[0];
    release();
    return heir;
  }

  private @Nullable T nextAfterHousekeeping(T element) {
    if (keyless == null && !takes(element)) {
      keyless = handOver(ChainExtreme.ofBest(order, window));
    }
    if (keyless != null) {
      return keyless.next(element, 0);
    }
    ensureRoom(window.size());
    if (elements.length < capacity()) {
      elements = Arrays.copyOf(elements, capacity());
    }
    T best = enter(element);
    if (!hasWrapped() && cursor < window.minCount()) {
      return null;
    }
    settledType = element.getClass();
    return best;
  }
}
