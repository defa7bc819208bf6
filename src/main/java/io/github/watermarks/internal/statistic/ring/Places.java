package io.github.watermarks.internal.statistic.ring;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.extreme.Order;
import io.github.watermarks.internal.window.WindowSpec;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The places of a ring, which it writes in the stored format of a count window.
 *
 * @param held how many are taken
 * @param cursor the slot after the newest
 */
record Places(WindowSpec<?> window, int held, int cursor) {
  /** The slot of the place that is so many after the oldest. */
  int slot(int index) {
    return (cursor + index) % held;
  }

  void saveNumbers(ContentsWriter out, IntToDoubleFunction numbers, BitSet holes) {
    begin(out);
    out.whole(held - holes.cardinality());
    long previous = 0;
    for (int i = 0; i < held; i++) {
      if (!holes.get(slot(i))) {
        out.whole(stamp(i) - previous);
        out.number(numbers.applyAsDouble(slot(i)));
        previous = stamp(i);
      }
    }
  }

  /** For each order, the elements that beat all later ones, and the newest NaN. A hole is null. */
  <T> void saveMarks(ContentsWriter out, IntFunction<@Nullable T> elements, List<Order<T>> orders) {
    begin(out);
    for (Order<T> order : orders) {
      Deque<Integer> candidates = new ArrayDeque<>();
      Deque<Integer> nans = new ArrayDeque<>(1);
      T leader = null;
      for (int i = held - 1; i >= 0; i--) {
        T element = elements.apply(slot(i));
        if (element != null && order.isUnranked(element)) {
          if (nans.isEmpty()) {
            nans.add(i);
          }
        } else if (element != null
            && (leader == null || order.compareAccepted(element, leader) > 0)) {
          candidates.addFirst(i);
          leader = element;
        }
      }
      saveRun(out, candidates, elements);
      saveRun(out, nans, elements);
    }
  }

  private void saveRun(
      ContentsWriter out,
      Deque<Integer> indexes,
      IntFunction<? extends @Nullable Object> elements) {
    out.whole(indexes.size());
    long previous = 0;
    for (int index : indexes) {
      out.whole(stamp(index) - previous);
      out.object(requireNonNull(elements.apply(slot(index))));
      previous = stamp(index);
    }
  }

  /** There are no arrivals, since the entries or their number stand in for those. */
  private void begin(ContentsWriter out) {
    out.whole(held);
    out.whole(0);
  }

  private long stamp(int index) {
    return (long) window.size() - held + index + 1;
  }
}
