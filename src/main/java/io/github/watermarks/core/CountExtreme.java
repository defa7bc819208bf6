package io.github.watermarks.core;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The best of the last n elements, by a monotonic deque that is only built when it is needed.
 *
 * <p>{@link Extreme} prunes on each arrival, in a loop whose length no branch predictor can guess.
 * Here an arrival is only compared with the best. Its successor is looked for when the best leaves,
 * in one backward scan. Both nearly always branch the same way. It counts for itself and ignores
 * stamps, so a new mark has to beat the element that it pushes out as well.
 *
 * <ul>
 *   <li>Invariant: a ring holds the window. From {@code best} to {@code last} runs a chain of the
 *       elements that beat all later ones up to {@code last}; those after it are not yet scanned.
 *       NaNs rank lowest in it, and the newest is noted apart.
 *   <li>Time: amortised O(1). One scan can take O(n).
 *   <li>Space: O(n).
 * </ul>
 */
final class CountExtreme<T> implements Aggregate<T, T> {

  private static final int NONE = -1;
  private static final int[] NO_LINKS = {};

  private final Order<T> order;
  private final int size;
  private @Nullable Object[] elements;

  // The links of the chain, by slot. They are first needed when the ring is full.
  private int[] newer = NO_LINKS;
  private int[] older = NO_LINKS;

  /** The slot of the next element, and so in a full ring of the one that leaves next. */
  private int cursor;

  private int best;
  private int last = NONE;
  private int newestNan = NONE;

  // The plan that prepare leaves for commit. The last two matter only when the best leaves.
  private int comparison;
  private int lastSurvivor;
  private int firstScanned;

  CountExtreme(Order<T> order, int size) {
    this.order = order;
    this.size = size;
    this.elements = new Object[Math.min(size, Capacity.INITIAL)];
  }

  @Override
  public void prepare(T element, long stamp, long horizon) {
    if (cursor == elements.length) {
      wrapOrGrow();
    }
    if (last == NONE) {
      order.vet(element);
      comparison = 1;
      return;
    }
    comparison = compare(element, at(best));
    if (cursor == best && comparison < 0) {
      scan(element, cursor);
    }
  }

  @Override
  public boolean commit(T element, long stamp, long horizon) {
    int slot = cursor++;
    if (comparison >= 0) {
      best = slot;
      last = slot;
    } else if (slot == best) {
      promoteSuccessor(slot);
    }
    elements[slot] = element;
    if (order.isUnranked(element)) {
      newestNan = slot;
      return false;
    }
    if (slot == newestNan) {
      newestNan = NONE;
    }
    return comparison > 0;
  }

  @Override
  public @Nullable T result() {
    return last == NONE ? null : at(newestNan == NONE ? best : newestNan);
  }

  private void wrapOrGrow() {
    if (cursor == size) {
      cursor = 0;
    } else {
      elements = Arrays.copyOf(elements, Math.min(size, Capacity.above(cursor)));
    }
  }

  /**
   * Chains up the elements not yet scanned, ending with the one bound for the best's {@code slot},
   * and finds how much of the old chain outranks them. The old chain stays as it is.
   */
  private void scan(T element, int slot) {
    if (newer.length == 0) {
      newer = new int[size];
      older = new int[size];
    }
    int first = slot;
    T leader = element;
    for (int i = before(slot); i != last; i = before(i)) {
      if (compare(at(i), leader) > 0) {
        link(i, first);
        first = i;
        leader = at(i);
      }
    }
    int survivor = last;
    while (survivor != slot && compare(at(survivor), leader) <= 0) {
      survivor = older[survivor];
    }
    lastSurvivor = survivor;
    firstScanned = first;
  }

  private void promoteSuccessor(int slot) {
    if (lastSurvivor == slot) {
      best = firstScanned;
    } else {
      link(lastSurvivor, firstScanned);
      best = newer[slot];
    }
    last = slot;
  }

  private int compare(T a, T b) {
    if (order.isUnranked(a) || order.isUnranked(b)) {
      return Boolean.compare(order.isUnranked(b), order.isUnranked(a));
    }
    return order.compare(a, b);
  }

  private int before(int slot) {
    return (slot == 0 ? size : slot) - 1;
  }

  private void link(int from, int to) {
    newer[from] = to;
    older[to] = from;
  }

  // Only commit writes a slot, and only slots that it has written are read.
  @SuppressWarnings({"unchecked", "NullAway"})
  private T at(int slot) {
    return (T) elements[slot];
  }
}
