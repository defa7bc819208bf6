package io.github.watermarks.core;

import org.jspecify.annotations.Nullable;

/**
 * The best element of a window, by a monotonic deque.
 *
 * <p>Pruning on each arrival takes a loop whose length no branch predictor can guess. So where it
 * can, this lets a small batch gather and prunes it in one scan, which branches predictably.
 *
 * <ul>
 *   <li>Invariant: the candidates are in stamp order, and the first is the best. The first {@code
 *       pruned} are strictly worsening, and the rest are the batch. The newest NaN is kept apart.
 *   <li>Time: amortised O(1), plus the number of later stamps for an element out of order.
 *   <li>Space: O(1) on flat or improving input, O(log n) expected on random input, O(n) at worst.
 *   <li>Paper: Lemire, "Streaming maximum-minimum filter using no more than three comparisons per
 *       element", 2006.
 * </ul>
 */
final class Extreme<T> implements Aggregate<T, T> {

  private static final int BATCH = 96;

  // What commit is to do, besides replacing the candidates from some index on.
  private static final int DROP = -1;
  private static final int KEEP_AS_NAN = -2;
  private static final int ADD_TO_BATCH = -3;

  private final Order<T> order;
  private final Limit limit;
  private final boolean endless;
  private final boolean clocked;
  private final StampedRing<T> candidates = new StampedRing<>();
  private int pruned;
  private @Nullable T nan;
  private long nanStamp;

  // The plan that prepare leaves for commit: the element replaces the candidates in [from, to).
  private int from;
  private int to;
  private int expired;
  private boolean newMark;

  Extreme(Order<T> order, WindowSpec<?> window) {
    this.order = order;
    this.limit = window.maxRetained();
    this.endless = window.isEndless();
    this.clocked = window.isClocked();
  }

  @Override
  public void prepare(T element, long stamp, long horizon) {
    expired = 0;
    newMark = false;
    if (!planByTheBestAlone(element, stamp, horizon)) {
      prune();
      expired = countUpTo(horizon);
      from = order.isUnranked(element) ? KEEP_AS_NAN : rank(element, stamp);
    }
  }

  /** The usual case: the element is in order, nothing leaves, and one comparison is enough. */
  private boolean planByTheBestAlone(T element, long stamp, long horizon) {
    int size = candidates.size();
    if (size == 0
        || !Timeline.isAfter(candidates.stamp(0), horizon)
        || Timeline.isAfter(candidates.stamp(size - 1), stamp)
        || order.isUnranked(element)) {
      return false;
    }
    int comparison = order.compare(element, candidates.element(0));
    if (comparison >= 0) {
      from = 0;
      to = size;
      newMark = comparison > 0;
      return true;
    }
    from = endless ? DROP : ADD_TO_BATCH;
    return endless || (size - pruned < BATCH && size < limit.max() && mayWait(element));
  }

  /** Under a clock a batch may be pruned by a read or a timer, where nothing is allowed to fail. */
  private boolean mayWait(T element) {
    return !clocked || (order.isNatural() && Order.hasKey(element));
  }

  /** Returns the index of the first candidate that the element beats, or {@link #DROP}. */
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
      return DROP;
    }
    int index = to;
    int comparison = 1;
    while (index > expired
        && (comparison = order.compare(element, candidates.element(index - 1))) >= 0) {
      index--;
    }
    limit.check(size - expired - (to - index) + 1);
    newMark = comparison > 0;
    return index;
  }

  @Override
  public boolean commit(T element, long stamp, long horizon) {
    evict(expired, horizon);
    if (from == ADD_TO_BATCH) {
      candidates.append(element, stamp);
    } else if (from >= 0) {
      candidates.replace(from - expired, to - expired, element, stamp);
      pruned = candidates.size();
    } else if (from == KEEP_AS_NAN && (nan == null || !Timeline.isAfter(nanStamp, stamp))) {
      nan = element;
      nanStamp = stamp;
    }
    return newMark;
  }

  @Override
  public void expire(long horizon) {
    if (countUpTo(horizon) > 0) {
      prune();
    }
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

  /** Drops each candidate that a later one beats or ties, which changes no result. */
  private void prune() {
    if (pruned == candidates.size()) {
      return;
    }
    int survivors = candidates.size() - 1;
    int index = survivors - 1;
    try {
      for (T leader = candidates.element(survivors); index >= 0; index--) {
        T candidate = candidates.element(index);
        if (order.compare(candidate, leader) > 0) {
          if (index < pruned) {
            break;
          }
          candidates.set(--survivors, candidate, candidates.stamp(index));
          leader = candidate;
        }
      }
    } finally {
      // Closes the gap even if the comparator throws.
      if (index + 1 < survivors) {
        candidates.replace(
            index + 1, survivors + 1, candidates.element(survivors), candidates.stamp(survivors));
      }
      pruned = Math.min(pruned, index + 1);
    }
    pruned = candidates.size();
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
      pruned -= count;
    }
    if (nan != null && !Timeline.isAfter(nanStamp, horizon)) {
      nan = null;
    }
  }
}
