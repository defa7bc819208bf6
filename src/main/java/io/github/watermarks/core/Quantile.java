package io.github.watermarks.core;

/**
 * An exact quantile, by two heaps that meet at its rank.
 *
 * <ul>
 *   <li>Invariant: no value in the lower heap is above one in the upper. A result moves values
 *       across until the two tops are the ranks on either side of the quantile. NaNs are only
 *       counted.
 *   <li>Time: amortised O(log n).
 *   <li>Space: O(n).
 *   <li>Paper: Härdle and Steiger, "Optimal median smoothing", 1995.
 * </ul>
 */
final class Quantile implements NumberSequence<Double> {

  private static final long NOWHERE = Long.MAX_VALUE;

  private final double q;

  /** For each value: its position in the upper heap, the complement of it in the lower, or none. */
  private final LongRing locations = new LongRing();

  /** Holds the complements of keys, which makes it a max-heap. */
  private final IndexedHeap lower;

  private final IndexedHeap upper;

  /** A value's ticket is its index plus this, so tickets survive eviction. They may wrap. */
  private int evicted;

  Quantile(double q) {
    this.q = q;
    this.lower = new IndexedHeap((ticket, position) -> locations.set(ticket - evicted, ~position));
    this.upper = new IndexedHeap((ticket, position) -> locations.set(ticket - evicted, position));
  }

  @Override
  public void insert(int index, double value) {
    locations.insert(index, NOWHERE);
    for (int later = index + 1; later < locations.size(); later++) {
      long location = locations.get(later);
      if (location != NOWHERE) {
        heapAt(location).setTicket(positionAt(location), evicted + later);
      }
    }
    if (!Double.isNaN(value)) {
      long key = SortableBits.of(value);
      if (belongsToLower(key)) {
        lower.add(~key, evicted + index);
      } else {
        upper.add(key, evicted + index);
      }
    }
  }

  @Override
  public void removeOldest(int count) {
    for (int index = 0; index < count; index++) {
      long location = locations.get(index);
      if (location != NOWHERE) {
        heapAt(location).remove(positionAt(location));
      }
    }
    locations.removeOldest(count);
    evicted += count;
    lower.shrinkIfWasteful(locations.size());
    upper.shrinkIfWasteful(locations.size());
  }

  @Override
  public Double result() {
    int size = locations.size();
    if (lower.size() + upper.size() < size) {
      return Double.NaN;
    }
    double rank = q * (size - 1);
    int below = (int) rank;
    while (lower.size() <= below) {
      moveTop(upper, lower);
    }
    while (lower.size() > below + 1) {
      moveTop(lower, upper);
    }
    double low = SortableBits.toDouble(~lower.topKey());
    return rank == below
        ? low
        : interpolate(low, SortableBits.toDouble(upper.topKey()), rank - below);
  }

  private boolean belongsToLower(long key) {
    return lower.size() > 0 && key < ~lower.topKey();
  }

  private IndexedHeap heapAt(long location) {
    return location < 0 ? lower : upper;
  }

  private static int positionAt(long location) {
    return (int) (location < 0 ? ~location : location);
  }

  private static void moveTop(IndexedHeap from, IndexedHeap to) {
    long key = from.topKey();
    int ticket = from.topTicket();
    from.remove(0);
    to.add(~key, ticket);
  }

  private static double interpolate(double low, double high, double fraction) {
    if (Double.compare(low, high) == 0) {
      return low;
    }
    double gap = high - low;
    // The second form is less exact, but copes with infinities and a gap that overflows.
    return Double.isFinite(gap) ? low + gap * fraction : low * (1 - fraction) + high * fraction;
  }
}
