package io.github.watermarks.core.order;

import io.github.watermarks.core.state.OperatorState;
import io.github.watermarks.core.window.WindowSpec;
import java.util.Arrays;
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
public final class BlockExtreme<T> implements OperatorState<T, T> {

  private static final int NONE = -1;
  private static final int[] NO_LINKS = {};
  private static final long[] NO_KEYS = {};

  private final Order<T> order;
  private final WindowSpec<?> window;
  private @Nullable Object[] elements = new Object[2];
  private long[] keys = NO_KEYS;
  private int[] successors = NO_LINKS;
  private int cursor;
  private int newerBest;
  private long newerKey = Long.MIN_VALUE;
  private int olderBest = NONE;
  private long olderKey = Long.MIN_VALUE;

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
    return element.getClass() == settledType && cursor < keys.length
        ? add(element)
        : nextAfterHousekeeping(element);
  }

  /** Whether the next element is sure to be accepted, and to have a key. */
  boolean takes(T element) {
    return element.getClass() == settledType
        || (keyless == null
            && Order.hasKey(element)
            && (keys.length == 0 || at(0).getClass() == element.getClass()));
  }

  /** Gives the window's elements to another step, oldest first. */
  <S extends OperatorState<T, ?>> S handOver(S heir) {
    int older = olderBest == NONE ? 0 : window.size() - cursor;
    for (int i = 0; i < older + cursor; i++) {
      var unused = heir.next(at(i < older ? cursor + i : i - older), 0);
    }
    settledType = null;
    elements = new Object[0];
    keys = NO_KEYS;
    successors = NO_LINKS;
    return heir;
  }

  private T add(T element) {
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
    T best = at(newerKey >= olderKey ? newerBest : olderBest);
    elements[slot] = element;
    return best;
  }

  private @Nullable T nextAfterHousekeeping(T element) {
    if (keyless == null && !takes(element)) {
      keyless = handOver(ChainExtreme.ofBest(order, window));
    }
    if (keyless != null) {
      return keyless.next(element, 0);
    }
    if (cursor == window.size()) {
      startBlock();
    } else if (cursor == keys.length) {
      int capacity = Math.min(window.size(), Math.max(2, 2 * cursor));
      elements = Arrays.copyOf(elements, capacity);
      keys = Arrays.copyOf(keys, capacity);
    }
    T best = add(element);
    if (olderBest == NONE && cursor < window.minCount()) {
      return null;
    }
    settledType = element.getClass();
    return best;
  }

  @SuppressWarnings({"unchecked", "NullAway"}) // only add writes a slot, and only those are read
  private T at(int slot) {
    return (T) elements[slot];
  }

  private void startBlock() {
    int size = window.size();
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
