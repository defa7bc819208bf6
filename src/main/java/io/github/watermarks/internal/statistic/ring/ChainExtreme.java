package io.github.watermarks.internal.statistic.ring;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.extreme.Order;
import io.github.watermarks.internal.window.WindowSpec;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The best of the last n elements in any order, by a monotonic deque that is built on demand.
 *
 * <p>An arrival is only compared with the best. Its successor is looked for when the best leaves,
 * in one backward scan. Both nearly always branch the same way.
 *
 * <ul>
 *   <li>Invariant: a ring holds the window. From {@code best} to {@code last} runs a chain of the
 *       elements that beat all later ones up to {@code last}; those after it are not yet scanned.
 *   <li>Time: amortised O(1). One scan can take O(n).
 *   <li>Space: O(n).
 * </ul>
 */
public final class ChainExtreme<T> implements ElementRing<T, T> {

  private static final int[] NO_LINKS = {};

  /**
   * A ring up to this length is copied on each lap. With many keys it would otherwise reach the old
   * generation, where each store costs G1 a card scan.
   */
  private static final int LONGEST_RENEWED = 64;

  private final Order<T> order;

  /** The same, unless a NaN is to be the worst. */
  private final Order<T> asSaved;

  private final WindowSpec<?> window;
  private final boolean marksOnly;
  private @Nullable Object[] elements;

  /** For each slot in the chain, the newer and then the older one. Only a full ring needs them. */
  private int[] links = NO_LINKS;

  /** The slot of the next element, and so in a full ring of the one that leaves next. */
  private int cursor;

  /** The cursor may take the short way through {@link #next} while it is below this. */
  private int settledUpTo;

  /** The element at {@link #best}, which saves waiting for a ring that is in no cache. */
  private @Nullable T leader;

  private int best;
  private int last;
  private int clashesInARow;
  private boolean hasLapped;

  private ChainExtreme(Order<T> order, Order<T> asSaved, WindowSpec<?> window, boolean marksOnly) {
    this.order = order;
    this.asSaved = asSaved;
    this.window = window;
    this.marksOnly = marksOnly;
    this.elements = new Object[Math.min(2, window.size())];
  }

  /** Gives the best element of a count window, in an order that ranks every element. */
  public static <T> ElementRing<T, T> ofBest(Order<T> order, WindowSpec<?> window) {
    return new ChainExtreme<>(order, order, window, false);
  }

  /** Gives the elements that beat all of a count window, the one that they push out included. */
  public static <T> Supplier<ElementRing<T, T>> ofNewMarks(Order<T> order, WindowSpec<?> window) {
    Order<T> ranking = order.withNaNWorst();
    return () -> new ChainExtreme<>(ranking, order, window, true);
  }

  @Override
  public @Nullable T next(T element, long now) {
    return cursor < settledUpTo ? add(element) : nextAfterHousekeeping(element);
  }

  @Override
  public @Nullable T skip(T element) {
    if (cursor == elements.length) {
      makeRoom();
    }
    int slot = cursor++;
    elements[slot] = null;
    clashesInARow = 0;
    if (leader == null) {
      lead(null, slot);
    } else if (slot == best) {
      promoteSuccessor(null, slot);
    }
    settledUpTo = leader == null ? 0 : settledUpTo;
    return marksOnly ? null : leader;
  }

  @Override
  public void save(ContentsWriter out) {
    new Places(window, hasLapped ? window.size() : cursor, cursor)
        .saveMarks(out, this::at, List.of(asSaved));
  }

  private @Nullable T add(T element) {
    int slot = cursor;
    int comparison;
    try {
      comparison = order.compare(element, requireNonNull(leader));
    } catch (RuntimeException refusal) {
      return refuse(element, refusal);
    }
    cursor = slot + 1;
    elements[slot] = element;
    if (comparison >= 0) {
      lead(element, slot);
      return marksOnly && comparison == 0 ? null : element;
    }
    if (slot == best) {
      promoteSuccessor(element, slot);
    }
    return marksOnly ? null : leader;
  }

  private void lead(@Nullable T element, int slot) {
    leader = element;
    best = slot;
    last = slot;
  }

  private @Nullable T nextAfterHousekeeping(T element) {
    if (cursor == elements.length) {
      makeRoom();
    }
    T result = leader == null ? addFirst(element) : add(element);
    clashesInARow = 0;
    // Slots fill in order, so this one tells whether there are enough.
    if (!hasLapped && cursor < window.minCount()) {
      return null;
    }
    settledUpTo = elements.length;
    return result;
  }

  private void makeRoom() {
    if (cursor < window.size()) {
      elements = Arrays.copyOf(elements, Math.min(window.size(), 2 * cursor));
      return;
    }
    cursor = 0;
    hasLapped = true;
    if (window.size() <= LONGEST_RENEWED) {
      elements = elements.clone();
    }
  }

  /** A hole is worse than any element. */
  private int compare(@Nullable T a, @Nullable T b) {
    return a == null || b == null
        ? Boolean.compare(a != null, b != null)
        : order.compareAccepted(a, b);
  }

  /** For a window that has nothing but holes. */
  private @Nullable T addFirst(T element) {
    order.vet(element);
    elements[cursor] = element;
    lead(element, cursor++);
    return marksOnly && order.isNaNWorst(element) ? null : element;
  }

  /** As in any count window, n valid elements that were refused in a row push all others out. */
  private @Nullable T refuse(T element, RuntimeException refusal) {
    settledUpTo = 0;
    if (!order.comparesWithItself(element) || clashesInARow++ < window.size()) {
      throw refusal;
    }
    Arrays.fill(elements, null);
    cursor = 0;
    hasLapped = false;
    leader = null;
    return nextAfterHousekeeping(element);
  }

  /**
   * Chains up the elements not yet scanned, and joins them to what outranks them of the old chain.
   */
  private void promoteSuccessor(@Nullable T element, int slot) {
    if (links.length == 0) {
      links = new int[2 * elements.length];
    }
    int first = slot;
    T challenger = element;
    for (int i = before(slot); i != last; i = before(i)) {
      if (compare(at(i), challenger) > 0) {
        link(i, first);
        first = i;
        challenger = at(i);
      }
    }
    int survivor = last;
    while (survivor != slot && compare(at(survivor), challenger) <= 0) {
      survivor = links[2 * survivor + 1];
    }
    if (survivor == slot) {
      best = first;
    } else {
      best = links[2 * slot];
      link(survivor, first);
    }
    last = slot;
    leader = at(best);
  }

  private int before(int slot) {
    return (slot == 0 ? elements.length : slot) - 1;
  }

  private void link(int older, int newer) {
    links[2 * older] = newer;
    links[2 * newer + 1] = older;
  }

  @SuppressWarnings("unchecked") // each slot holds a T or a hole
  private @Nullable T at(int slot) {
    return (T) elements[slot];
  }
}
