package io.github.watermarks.internal.statistic.ring;

import io.github.watermarks.internal.statistic.extreme.Order;
import io.github.watermarks.internal.timeline.OperatorState;
import io.github.watermarks.internal.window.Boxes;
import io.github.watermarks.internal.window.WindowSpec;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A ring of the last n boxed numbers, and all that is rare about it: growing, ending a lap, and
 * giving way to a general state.
 *
 * <p>It extends its leader, which saves an object for each key.
 */
abstract class BoxedRing<T, R> extends BlockLeader implements ElementRing<T, R> {

  private static final Object[] NO_ELEMENTS = {};

  /** Up to here, no two longs are the same double. */
  private static final long EXACT = 1L << 53;

  private @Nullable Object[] elements = NO_ELEMENTS;

  /** The slot of the next element. */
  private int cursor;

  private final WindowSpec<?> window;
  private final Supplier<? extends OperatorState<T, R>> general;

  /** The class of the elements, set while they need no housekeeping. */
  private @Nullable Class<?> settledType;

  private @Nullable OperatorState<T, R> fallback;

  /**
   * {@code general} takes over at the first element that is no exact double, or of another class.
   */
  BoxedRing(Order<T> order, WindowSpec<?> window, Supplier<? extends OperatorState<T, R>> general) {
    super(order);
    this.window = window;
    this.general = general;
  }

  /** Puts an element in at the cursor, where there is room, and gives the result. */
  abstract R add(@Nullable Object[] ring, int slot, T element);

  @Override
  public final @Nullable R next(T element, long now) {
    return cursor < elements.length && isSettledFor(element)
        ? add(elements, cursor, element)
        : addAfterHousekeeping(element);
  }

  /** Whether the element is like the others, and there are enough of those for a result. */
  private boolean isSettledFor(T element) {
    // The usual type is tested first, which also settles the tests in Boxes.numberOf.
    return element instanceof Double
        ? settledType == Double.class
        : element.getClass() == settledType && isExact(element);
  }

  @SuppressWarnings({"unchecked", "NullAway"}) // only slots that hold an element are read
  final T at(@Nullable Object[] ring, int slot) {
    return (T) ring[slot];
  }

  final void put(@Nullable Object[] ring, int slot, T element) {
    cursor = slot + 1;
    ring[slot] = element;
  }

  private static boolean isExact(Object element) {
    return element instanceof Long number
        ? number >= -EXACT && number <= EXACT
        : Boxes.isNumber(element);
  }

  private @Nullable R addAfterHousekeeping(T element) {
    if (fallback == null
        && !(isExact(element)
            && (cursor == 0 || at(elements, 0).getClass() == element.getClass()))) {
      OperatorState<T, R> state = general.get();
      handOverTo(state);
      fallback = state;
    }
    if (fallback != null) {
      return fallback.next(element, 0);
    }
    if (cursor == window.size()) {
      startLap(elements);
      cursor = 0;
    } else if (cursor == elements.length) {
      elements = Arrays.copyOf(elements, Math.min(window.size(), Math.max(2, 2 * cursor)));
      grow(elements.length);
    }
    R result = add(elements, cursor, element);
    if (!hasLapped() && cursor < window.minCount()) {
      return null;
    }
    settledType = element.getClass();
    return result;
  }

  @Override
  public final void handOverTo(OperatorState<T, ?> state) {
    if (fallback instanceof ElementRing<T, R> ring) {
      ring.handOverTo(state);
      return;
    }
    int older = hasLapped() ? window.size() - cursor : 0;
    for (int i = 0; i < older + cursor; i++) {
      var unused = state.next(at(elements, i < older ? cursor + i : i - older), 0);
    }
    settledType = null;
    elements = NO_ELEMENTS;
    release();
  }
}
