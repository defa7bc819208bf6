package io.github.watermarks.core;

import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The best of the last n elements, by a monotonic deque that is pruned in batches.
 *
 * <p>This is the one pair of window and statistic with a class of its own. {@link Extreme} prunes
 * on each arrival, with a loop whose length no branch predictor can guess. Here an arrival is only
 * compared with the best, and a batch is pruned in one backward scan; both nearly always go the
 * same way.
 *
 * <ul>
 *   <li>Invariant: the first candidate is the best, the first {@code pruned} are strictly
 *       worsening, and the rest are recent arrivals. The newest NaN is kept apart.
 *   <li>Time: amortised O(1).
 *   <li>Space: as {@link Extreme}, plus one batch.
 * </ul>
 */
final class CountExtreme<T> implements Accumulator<T, T> {

  private static final int BATCH = 128;

  private final Order<T> order;
  private final int size;
  private final int minCount;
  private final StampedRing<T> candidates = new StampedRing<>(false);
  private int pruned;
  private long arrived;
  private @Nullable T nan;
  private long nanStamp;

  CountExtreme(Order<T> order, int size, int minCount) {
    this.order = order;
    this.size = size;
    this.minCount = minCount;
  }

  @Override
  public @Nullable T next(T element) {
    store(element);
    return result();
  }

  @Override
  public boolean store(T element) {
    long stamp = arrived + 1;
    int held = candidates.size();
    boolean bestLeaves = held > 0 && candidates.stamp(0) == stamp - size;
    if (bestLeaves || held - pruned >= BATCH) {
      prune();
      held = candidates.size();
    }
    boolean newMark = false;
    if (order.isUnranked(element)) {
      nan = element;
      nanStamp = stamp;
    } else {
      int rival = bestLeaves ? 1 : 0;
      int comparison = 1;
      if (rival < held) {
        comparison = order.compare(element, candidates.element(rival));
      } else {
        order.vet(element);
      }
      if (comparison >= 0) {
        // A new mark has to beat the element that it pushes out as well.
        newMark = (bestLeaves ? order.compare(element, candidates.element(0)) : comparison) > 0;
        candidates.replace(0, held, element, stamp);
        pruned = 1;
        bestLeaves = false;
      } else {
        candidates.append(element, stamp);
      }
    }
    if (bestLeaves) {
      candidates.removeOldest(1);
      pruned--;
    }
    if (nan != null && nanStamp == stamp - size) {
      nan = null;
    }
    arrived = stamp;
    return newMark && stamp >= minCount;
  }

  /** Drops each candidate that a later one beats or ties. This changes no result. */
  private void prune() {
    int survivors = candidates.size() - 1;
    int index = survivors - 1;
    try {
      for (T rival = candidates.element(survivors); index >= 0; index--) {
        T candidate = candidates.element(index);
        if (order.compare(candidate, rival) > 0) {
          if (index < pruned) {
            break;
          }
          candidates.copy(index, --survivors);
          rival = candidate;
        }
      }
    } finally {
      // Closes the gap even when the comparator throws.
      candidates.remove(index + 1, survivors);
      pruned = Math.min(pruned, index + 1);
    }
    pruned = candidates.size();
  }

  @Override
  public void advance() {}

  @Override
  public @Nullable T result() {
    if (arrived < minCount) {
      return null;
    }
    return nan != null ? nan : candidates.element(0);
  }

  @Override
  public OptionalLong nextExpiry() {
    return OptionalLong.empty();
  }
}
