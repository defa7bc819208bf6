package io.github.watermarks.core;

import org.jspecify.annotations.Nullable;

/**
 * The best element of a window, by a monotonic deque.
 *
 * <ul>
 *   <li>Invariant: it keeps the elements that are strictly better than all that leave after them,
 *       oldest first, so the first is the result. The newest NaN is kept apart.
 *   <li>Time: amortised O(1), plus the number of later stamps for an element out of order.
 *   <li>Space: O(1) on flat or improving input, O(log n) expected on random input, O(n) at worst.
 *   <li>Paper: Lemire, "Streaming maximum-minimum filter using no more than three comparisons per
 *       element", 2006.
 * </ul>
 */
final class Extreme<T> implements Aggregate<T, T> {

  private static final int DROPPED = -1;
  private static final int UNRANKED = -2;

  private final Order<T> order;
  private final Limit limit;
  private final boolean endless;
  private final StampedRing<T> candidates;
  private @Nullable T nan;
  private long nanStamp;

  // The plan that prepare leaves for commit: the element replaces the candidates in [from, to).
  private int from;
  private int to;
  private int expired;
  private boolean newMark;

  Extreme(Order<T> order, WindowSpec<?> window) {
    Retention retention = window.retention();
    this.order = order;
    this.limit = retention.limit();
    this.endless = window.isEndless();
    this.candidates = new StampedRing<>(retention.shrinks());
  }

  @Override
  public void prepare(T element, long stamp, long horizon) {
    expired = countUpTo(horizon);
    newMark = false;
    from = order.isUnranked(element) ? UNRANKED : rank(element, stamp);
  }

  /** Returns the index of the first candidate that the element beats, or {@link #DROPPED}. */
  private int rank(T element, long stamp) {
    int size = candidates.size();
    if (expired == size) {
      order.vet(element);
    }
    to = size;
    while (to > expired && Timeline.isAfter(candidates.stamp(to - 1), stamp)) {
      to--;
    }
    if (to < size && order.compare(element, candidates.element(to)) <= 0) {
      return DROPPED;
    }
    int index = to;
    int comparison = 1;
    while (index > expired
        && (comparison = order.compare(element, candidates.element(index - 1))) >= 0) {
      index--;
    }
    if (endless && comparison < 0) {
      return DROPPED;
    }
    limit.check(size - expired - (to - index) + 1);
    newMark = comparison > 0;
    return index;
  }

  @Override
  public boolean commit(T element, long stamp, long horizon) {
    evict(expired, horizon);
    if (from >= 0) {
      candidates.replace(from - expired, to - expired, element, stamp);
    } else if (from == UNRANKED && (nan == null || !Timeline.isAfter(nanStamp, stamp))) {
      nan = element;
      nanStamp = stamp;
    }
    return newMark;
  }

  @Override
  public void expire(long horizon) {
    evict(countUpTo(horizon), horizon);
  }

  @Override
  public long remaining(long horizon) {
    return Math.min(
        candidates.size() == 0 ? Timeline.NEVER : candidates.stamp(0) - horizon,
        nan == null ? Timeline.NEVER : nanStamp - horizon);
  }

  @Override
  public @Nullable T result() {
    return nan != null || candidates.size() == 0 ? nan : candidates.element(0);
  }

  private int countUpTo(long horizon) {
    int count = 0;
    while (count < candidates.size() && !Timeline.isAfter(candidates.stamp(count), horizon)) {
      count++;
    }
    return count;
  }

  private void evict(int count, long horizon) {
    if (count > 0) {
      candidates.removeOldest(count);
    }
    if (nan != null && !Timeline.isAfter(nanStamp, horizon)) {
      nan = null;
    }
  }
}
