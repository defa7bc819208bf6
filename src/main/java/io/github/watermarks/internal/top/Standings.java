package io.github.watermarks.internal.top;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.Keyed;
import io.github.watermarks.internal.statistic.extreme.Order;
import io.github.watermarks.internal.store.ShrinkRule;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The k keys with the best results, and all the others. Among equals the key that came first leads.
 *
 * <ul>
 *   <li>Invariant: the leaders are in order, the others are a heap with the best on top, and there
 *       are others only if there are k leaders, all of which beat them.
 *   <li>Time: O(log keys) for a new result, and O(k) more if it is a leader's.
 * </ul>
 */
final class Standings<K, T, R> {
  private final Order<R> order;
  private final int k;
  private final List<RankedKey<K, T, R>> leaders = new ArrayList<>();
  private final ArrayList<RankedKey<K, T, R>> others = new ArrayList<>();
  private final ShrinkRule shrinking = new ShrinkRule();

  Standings(Order<R> order, int k) {
    this.order = order;
    this.k = k;
  }

  /** Lets the comparator refuse a result, before it can fail the comparisons of others. */
  void vet(R result) {
    int unused = order.compare(result, leaders.isEmpty() ? result : resultOf(leaders.get(0)));
  }

  /** Takes a key's new result, and returns whether the leaders may have changed. */
  boolean update(RankedKey<K, T, R> key, @Nullable R result) {
    R before = key.result;
    key.result = result;
    if (before == null ? result == null : before.equals(result)) {
      return false;
    }
    boolean led = before != null && key.place < 0;
    if (led) {
      leaders.remove(key);
    } else if (before != null && result == null) {
      removeOther(key.place);
    }
    if (result != null) {
      if (led || before == null) {
        key.place = others.size();
        others.add(key);
      }
      sift(key, key.place);
    }
    return promote() || led;
  }

  List<Keyed<K, R>> leaders() {
    return leaders.stream().map(key -> new Keyed<>(key.name(), resultOf(key))).toList();
  }

  /** Lets the best of the others in, if it belongs there. */
  private boolean promote() {
    if (others.isEmpty() || (leaders.size() == k && !beats(others.get(0), leaders.get(k - 1)))) {
      return false;
    }
    RankedKey<K, T, R> best = others.get(0);
    if (leaders.size() == k) {
      sift(leaders.remove(k - 1), 0);
    } else {
      removeOther(0);
    }
    int rank = leaders.size();
    while (rank > 0 && beats(best, leaders.get(rank - 1))) {
      rank--;
    }
    leaders.add(rank, best);
    best.place = -1;
    return true;
  }

  private void removeOther(int place) {
    RankedKey<K, T, R> last = others.remove(others.size() - 1);
    if (place < others.size()) {
      sift(last, place);
    }
    if (shrinking.isDueAt(others.size())) {
      others.trimToSize();
    }
  }

  private void sift(RankedKey<K, T, R> key, int from) {
    int place = from;
    while (place > 0 && beats(key, others.get((place - 1) / 2))) {
      put(others.get((place - 1) / 2), place);
      place = (place - 1) / 2;
    }
    for (int child = place == from ? 2 * place + 1 : others.size();
        child < others.size();
        child = 2 * place + 1) {
      if (child + 1 < others.size() && beats(others.get(child + 1), others.get(child))) {
        child++;
      }
      if (!beats(others.get(child), key)) {
        break;
      }
      put(others.get(child), place);
      place = child;
    }
    put(key, place);
  }

  private void put(RankedKey<K, T, R> key, int place) {
    others.set(place, key);
    key.place = place;
  }

  private boolean beats(RankedKey<K, T, R> key, RankedKey<K, T, R> other) {
    int comparison = order.compareAccepted(resultOf(key), resultOf(other));
    return comparison > 0 || (comparison == 0 && key.id() < other.id());
  }

  private R resultOf(RankedKey<K, T, R> key) {
    return requireNonNull(key.result);
  }
}
