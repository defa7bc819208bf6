package io.github.watermarks.core.ranks.exact;

import io.github.watermarks.core.numbers.SortableBits;
import io.github.watermarks.core.ranks.Ranking;
import io.github.watermarks.core.state.OperatorState;
import io.github.watermarks.core.window.WindowSpec;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * One quantile of the last n numbers, by two heaps that meet at its rank.
 *
 * <ul>
 *   <li>Invariant: no number in the lower heap is above one in the upper. The lower holds the
 *       complements of its keys, so that its top is its highest.
 *   <li>Time: O(log n).
 *   <li>Space: O(n).
 *   <li>Paper: Härdle and Steiger, "Optimal median smoothing", 1995.
 * </ul>
 */
public final class TwoHeaps<T> implements OperatorState<T, Double>, Ranking {

  private final WindowSpec<?> window;
  private final ToDoubleFunction<? super T> valueOf;
  private final double q;
  private final SlotHeap.Places places = new SlotHeap.Places();
  private final SlotHeap lower = new SlotHeap(places, -1);
  private final SlotHeap upper = new SlotHeap(places, 0);
  private int cursor;
  private int size;

  /** How many more numbers it takes to push the newest NaN out. */
  private int nanStaysFor;

  /** For a count window that skips nothing. */
  public TwoHeaps(WindowSpec<?> window, ToDoubleFunction<? super T> valueOf, double q) {
    this.window = window;
    this.valueOf = valueOf;
    this.q = q;
  }

  @Override
  public @Nullable Double next(T element, long now) {
    long key = SortedKeys.of(valueOf.applyAsDouble(element));
    nanStaysFor = key == SortedKeys.NAN ? window.size() : Math.max(0, nanStaysFor - 1);
    if (cursor == places.ofSlot.length) {
      makeRoom();
    }
    if (cursor == size) {
      add(key, cursor++);
    } else {
      replace(key, cursor++);
    }
    // Read even if nobody wants it, since that keeps the heaps in balance.
    double quantile = quantile(q, size);
    if (size < window.minCount()) {
      return null;
    }
    return nanStaysFor > 0 ? Double.NaN : quantile;
  }

  @Override
  public double at(long rank) {
    while (lower.size() <= rank) {
      moveTop(upper, lower);
    }
    while (lower.size() > rank + 1) {
      moveTop(lower, upper);
    }
    return SortableBits.toDouble(~lower.topKey());
  }

  @Override
  public double between(long rank, double fraction) {
    return Ranking.interpolate(at(rank), SortableBits.toDouble(upper.topKey()), fraction);
  }

  private void makeRoom() {
    if (size == window.size()) {
      cursor = 0;
    } else {
      places.ofSlot = Arrays.copyOf(places.ofSlot, Math.min(window.size(), 2 * size));
    }
  }

  private void add(long key, int slot) {
    if (size++ == 0 || key < ~lower.topKey()) {
      lower.add(~key, slot);
    } else {
      upper.add(key, slot);
    }
  }

  private void replace(long key, int slot) {
    int place = places.ofSlot[slot];
    SlotHeap own = place < 0 ? lower : upper;
    SlotHeap other = place < 0 ? upper : lower;
    long ownKey = key ^ (place >> 31);
    if (other.size() > 0 && ownKey < ~other.topKey()) {
      own.replace(place, ~other.topKey(), other.topSlot());
      other.replaceTop(~ownKey, slot);
    } else {
      own.replace(place, ownKey, slot);
    }
  }

  private static void moveTop(SlotHeap from, SlotHeap to) {
    to.add(~from.topKey(), from.topSlot());
    from.removeTop();
  }
}
