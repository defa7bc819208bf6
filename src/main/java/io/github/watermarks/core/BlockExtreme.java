package io.github.watermarks.core;

import java.util.Arrays;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The best of the last n boxed numbers, by block prefix and suffix maxima of their keys.
 *
 * <p>This is {@code countMode} on the usual element types. It is one small method that calls
 * nothing, so it stays fast however many windows and types an application uses.
 *
 * <ul>
 *   <li>Invariant: the ring holds the start of a newer block before the cursor, and the rest of an
 *       older block from it on. The best of each part is known, and each element of the older block
 *       that beats all later ones has a link to the next such.
 *   <li>Time: amortised O(1), with an O(n) scan every n elements.
 *   <li>Space: O(n).
 *   <li>Papers: van Herk, 1992; Gil and Werman, 1993.
 * </ul>
 */
final class BlockExtreme<T> implements Accumulator<T, T> {

  private static final int NONE = -1;
  private static final int[] NO_LINKS = {};

  private final Order<T> order;
  private final int size;
  private @Nullable Object[] elements;
  private long[] keys;
  private int[] successors = NO_LINKS;
  private int cursor;
  private int newerBest;
  private long newerKey = Long.MIN_VALUE;
  private int olderBest = NONE;
  private long olderKey = Long.MIN_VALUE;
  private int shortOfMinCount;

  /** The class of the elements, set once they may take the short way through {@link #next}. */
  private @Nullable Class<?> settledType;

  /** Takes over if the elements have no keys, which only the first of them can tell. */
  private @Nullable Accumulator<T, T> keyless;

  BlockExtreme(Order<T> order, int size, int minCount) {
    this.order = order;
    this.size = size;
    this.shortOfMinCount = minCount;
    this.elements = new Object[Math.min(size, Capacity.INITIAL)];
    this.keys = new long[elements.length];
  }

  @Override
  public @Nullable T next(T element) {
    // All that is rare is in one call, after which nothing is left to do: no register is spilled.
    return element.getClass() == settledType && cursor < keys.length
        ? add(element)
        : nextAfterHousekeeping(element);
  }

  private @Nullable T add(T element) {
    long key = order.keyOf(element);
    int slot = cursor++;
    keys[slot] = key;
    if (slot == olderBest) {
      olderBest = successors[slot];
      olderKey = keys[olderBest];
    }
    if (key >= newerKey) {
      newerBest = slot;
      newerKey = key;
      if (key >= olderKey) {
        elements[slot] = element;
        return element;
      }
    }
    // Read before the write, so that the processor need not guess whether they meet.
    T best = best();
    elements[slot] = element;
    return best;
  }

  private @Nullable T nextAfterHousekeeping(T element) {
    T current = best();
    if (keyless == null && current == null && !Order.hasKey(element)) {
      keyless =
          new Sliding<>(
              new CountTimeline<>(size, shortOfMinCount), new CountExtreme<>(order, size));
    }
    if (keyless != null) {
      return keyless.next(element);
    }
    if (current != null && current.getClass() != element.getClass()) {
      throw new ClassCastException(
          "cannot compare " + element.getClass() + " with " + current.getClass());
    }
    if (cursor == size) {
      startBlock();
    } else if (cursor == keys.length) {
      grow();
    }
    add(element);
    if (shortOfMinCount > 0 && --shortOfMinCount == 0) {
      settledType = element.getClass();
    }
    return result();
  }

  /** Never reports a new mark: a NaN would hide one here. */
  @Override
  public boolean store(T element) {
    next(element);
    return false;
  }

  @Override
  public void advance() {}

  @Override
  public @Nullable T result() {
    if (keyless != null) {
      return keyless.result();
    }
    return shortOfMinCount > 0 ? null : best();
  }

  @Override
  public OptionalLong nextExpiry() {
    return OptionalLong.empty();
  }

  @SuppressWarnings("unchecked") // only add writes a slot
  private @Nullable T best() {
    return (T) elements[newerKey >= olderKey ? newerBest : olderBest];
  }

  private void grow() {
    int capacity = Math.min(size, Capacity.above(cursor));
    elements = Arrays.copyOf(elements, capacity);
    keys = Arrays.copyOf(keys, capacity);
  }

  private void startBlock() {
    if (successors.length == 0) {
      successors = new int[size];
    }
    // The last slot succeeds itself. By then it holds the newest element, which wins a tie.
    int leader = size - 1;
    long leaderKey = keys[leader];
    successors[leader] = leader;
    for (int slot = leader - 1; slot >= 0; slot--) {
      if (keys[slot] > leaderKey) {
        successors[slot] = leader;
        leader = slot;
        leaderKey = keys[slot];
      }
    }
    olderBest = leader;
    olderKey = leaderKey;
    newerKey = Long.MIN_VALUE;
    cursor = 0;
  }
}
