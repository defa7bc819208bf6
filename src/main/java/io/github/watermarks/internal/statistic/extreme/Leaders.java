package io.github.watermarks.internal.statistic.extreme;

import static io.github.watermarks.internal.store.Stamps.isAfter;

import io.github.watermarks.internal.statistic.fold.ValuePartial;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The best k of some elements, the best first. Among equals the newest is the better. */
final class Leaders<T> implements ValuePartial<T, Leaders<T>> {
  private static final Object[] NO_ELEMENTS = {};
  private static final long[] NO_STAMPS = {};

  private final Order<T> order;
  private final int k;
  private @Nullable Object[] elements = NO_ELEMENTS;
  private long[] stamps = NO_STAMPS;
  private int size;

  Leaders(Order<T> order, int k) {
    this.order = order;
    this.k = k;
  }

  int size() {
    return size;
  }

  @SuppressWarnings({"unchecked", "NullAway"}) // each index below the size holds a T
  T get(int index) {
    return (T) elements[index];
  }

  long stamp(int index) {
    return stamps[index];
  }

  @Override
  public void clear() {
    Arrays.fill(elements, 0, size, null);
    size = 0;
  }

  @Override
  public void add(long stamp, T element) {
    if (size == k && !yields(k - 1, element, stamp)) {
      return;
    }
    int low = 0;
    int high = Math.min(size, k - 1);
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (yields(middle, element, stamp)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    resize(Math.min(k, size + 1));
    System.arraycopy(elements, low, elements, low + 1, size - 1 - low);
    System.arraycopy(stamps, low, stamps, low + 1, size - 1 - low);
    elements[low] = element;
    stamps[low] = stamp;
  }

  /** Merges in place from the worst up, and passes over those that no longer fit. */
  @Override
  public void addAll(Leaders<T> newer) {
    int own = size - 1;
    int other = newer.size - 1;
    resize(Math.min(k, size + newer.size));
    while (other >= 0) {
      boolean ownIsWorse = own >= 0 && yields(own, newer.get(other), newer.stamps[other]);
      int place = own + other + 1;
      if (place < size) {
        elements[place] = ownIsWorse ? elements[own] : newer.elements[other];
        stamps[place] = ownIsWorse ? stamps[own] : newer.stamps[other];
      }
      own -= ownIsWorse ? 1 : 0;
      other -= ownIsWorse ? 0 : 1;
    }
  }

  /** The best k of these and of newer ones, as an immutable list. */
  List<T> with(Leaders<T> newer) {
    int count = Math.min(k, size + newer.size);
    List<T> best = new ArrayList<>(count);
    int own = 0;
    int other = 0;
    while (own + other < count) {
      boolean takesOwn =
          other == newer.size
              || (own < size && !yields(own, newer.get(other), newer.stamps[other]));
      best.add(takesOwn ? get(own++) : newer.get(other++));
    }
    return Collections.unmodifiableList(best);
  }

  /** Whether the element at an index goes behind one that has come later. */
  private boolean yields(int index, T element, long stamp) {
    int comparison = order.compareAccepted(element, get(index));
    return comparison > 0 || (comparison == 0 && !isAfter(stamps[index], stamp));
  }

  private void resize(int wanted) {
    if (wanted > elements.length) {
      int capacity = Math.min(k, Math.max(wanted, 2 * elements.length));
      elements = Arrays.copyOf(elements, capacity);
      stamps = Arrays.copyOf(stamps, capacity);
    }
    size = wanted;
  }
}
