package io.github.watermarks.internal.statistic.ring;

import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.extreme.Order;
import io.github.watermarks.internal.window.Boxes;
import io.github.watermarks.internal.window.WindowSpec;
import java.util.Arrays;
import java.util.List;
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

  private final Order<T> order;
  private final WindowSpec<?> window;
  private final Supplier<? extends ElementRing<T, R>> general;

  /** The class of the elements, set while they need no housekeeping. */
  private @Nullable Class<?> settledType;

  /** The slot of the newest element. It has a hole once the window has nothing else. */
  private int newest;

  private @Nullable ElementRing<T, R> fallback;

  /**
   * {@code general} takes over at the first element that is no exact double, or of another class.
   */
  BoxedRing(Order<T> order, WindowSpec<?> window, Supplier<? extends ElementRing<T, R>> general) {
    super(order);
    this.order = order;
    this.window = window;
    this.general = general;
  }

  /** Puts an element in at the cursor, where there is room, and gives the result. */
  abstract R add(@Nullable Object[] ring, int slot, T element);

  /** The same for a hole. */
  abstract @Nullable R addHole(@Nullable Object[] ring, int slot);

  /** The orders whose best it gives. */
  abstract List<Order<T>> orders(Order<T> own);

  @Override
  public final @Nullable R next(T element, long now) {
    return cursor < elements.length && isSettledFor(element)
        ? add(elements, cursor, element)
        : addAfterHousekeeping(element);
  }

  @Override
  public final @Nullable R skip(T element) {
    if (fallback != null) {
      return fallback.skip(element);
    }

    if (cursor == elements.length) {
      makeRoom();
    }
    return addHole(elements, cursor);
  }

  @Override
  public final void save(ContentsWriter out) {
    if (fallback == null) {
      places().saveMarks(out, slot -> at(elements, slot), orders(order));
    } else {
      fallback.save(out);
    }
  }

  /**
   * The best after a hole. If a hole leads, it has tied with all numbers, of which the newest wins.
   */
  final @Nullable T bestAt(@Nullable Object[] ring, int slot) {
    return at(ring, ring[slot] == null ? newest : slot);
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
    newest = slot;
    ring[slot] = element;
  }

  final void putHole(@Nullable Object[] ring, int slot) {
    cursor = slot + 1;
    ring[slot] = null;
  }

  private static boolean isExact(Object element) {
    return element instanceof Long number
        ? number >= -EXACT && number <= EXACT
        : Boxes.isNumber(element);
  }

  private @Nullable R addAfterHousekeeping(T element) {
    if (fallback == null && !(isExact(element) && isLikeTheOthers(element))) {
      fallback = handOver(element);
    }
    if (fallback != null) {
      return fallback.next(element, 0);
    }
    if (cursor == elements.length) {
      makeRoom();
    }
    R result = add(elements, cursor, element);
    if (!hasLapped() && cursor < window.minCount()) {
      return null;
    }
    settledType = element.getClass();
    return result;
  }

  /** Until the type is settled there are no holes among the elements. */
  private boolean isLikeTheOthers(T element) {
    Class<?> type =
        settledType != null || cursor == 0 || elements[0] == null
            ? settledType
            : at(elements, 0).getClass();
    return type == null || type == element.getClass();
  }

  private void makeRoom() {
    if (cursor == window.size()) {
      startLap(elements);
      cursor = 0;
    } else {
      elements = Arrays.copyOf(elements, Math.min(window.size(), Math.max(2, 2 * cursor)));
      grow(elements.length);
    }
  }

  private Places places() {
    return new Places(window, hasLapped() ? window.size() : cursor, cursor);
  }

  /** {@code any} stands in for the elements that were left out. */
  private ElementRing<T, R> handOver(T any) {
    ElementRing<T, R> successor = general.get();
    Places places = places();
    for (int i = 0; i < places.held(); i++) {
      int slot = places.slot(i);
      var unused =
          elements[slot] == null ? successor.skip(any) : successor.next(at(elements, slot), 0);
    }
    settledType = null;
    elements = NO_ELEMENTS;
    release();
    return successor;
  }
}
