package io.github.watermarks.internal.statistic.ring;

import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.quantile.Quantiles;
import io.github.watermarks.internal.statistic.quantile.Ranking;
import io.github.watermarks.internal.statistic.quantile.SortedKeys;
import io.github.watermarks.internal.store.SortableBits;
import io.github.watermarks.internal.window.WindowSpec;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Quantiles of the last few numbers, from one sorted array.
 *
 * <ul>
 *   <li>Invariant: the keys of the ring are also in {@code sorted}, from {@code head} on.
 *   <li>Time: O(n), but that is a copy of at most half the array, and none on sorted input.
 *   <li>Space: O(n).
 * </ul>
 */
public final class SortedRing<T, R> implements NumberRing<T, R>, Ranking {

  /** Above this, the copy costs more than a tree. */
  public static final int LARGEST = 1024;

  private final WindowSpec<?> window;
  private final ToDoubleFunction<? super T> valueOf;
  private final Quantiles<R> quantiles;
  private long[] arrivals = new long[1];
  private long[] sorted = new long[1];
  private int cursor;
  private int head;
  private int size;

  /** For a count window that skips no NaN. */
  public SortedRing(
      WindowSpec<?> window, ToDoubleFunction<? super T> valueOf, Quantiles<R> quantiles) {
    this.window = window;
    this.valueOf = valueOf;
    this.quantiles = quantiles;
  }

  @Override
  public @Nullable R next(T element, long now) {
    add(element);
    return size < window.minCount() ? null : result(size);
  }

  @Override
  public void add(T element) {
    put(SortedKeys.of(valueOf.applyAsDouble(element)));
  }

  /** It sorts after every number, as a NaN does. */
  @Override
  public void addHole() {
    put(SortedKeys.NAN);
  }

  @Override
  public R result(int held) {
    return sorted[head + held - 1] == SortedKeys.NAN
        ? quantiles.ofNaN()
        : quantiles.read(this, held);
  }

  @Override
  public void save(ContentsWriter out, BitSet holes) {
    new Places(window, size, cursor)
        .saveNumbers(out, slot -> SortableBits.toDouble(arrivals[slot]), holes);
  }

  private void put(long key) {
    if (cursor == arrivals.length) {
      makeRoom();
    }
    if (cursor == size) {
      insert(key);
    } else if (key != arrivals[cursor]) {
      replace(arrivals[cursor], key);
    }
    arrivals[cursor++] = key;
  }

  @Override
  public double at(long rank) {
    return SortableBits.toDouble(sorted[head + (int) rank]);
  }

  private void makeRoom() {
    if (size == window.size()) {
      cursor = 0;
    } else {
      arrivals = Arrays.copyOf(arrivals, Math.min(window.size(), 4 * size));
      sorted = Arrays.copyOf(sorted, arrivals.length + arrivals.length / 4);
    }
  }

  private void insert(long key) {
    int place = size == 0 ? 0 : placeOf(key);
    shift(place, size, 1);
    sorted[place] = key;
    size++;
  }

  /** Moves the keys between the two, or all the others if they are fewer. */
  private void replace(long old, long key) {
    if (head == 0 || head + size == sorted.length) {
      recentre();
    }
    int end = head + size;
    int hole = old == sorted[end - 1] ? end - 1 : placeOf(old);
    int place = placeOf(key);
    boolean far = Math.abs(place - hole) > size / 2;
    if (hole < place && far && end < sorted.length) {
      shift(head, hole, 1);
      shift(place, end, 1);
      head++;
      sorted[place] = key;
    } else if (hole < place) {
      shift(hole + 1, place, -1);
      sorted[place - 1] = key;
    } else if (far && head > 0) {
      shift(head, place, -1);
      shift(hole + 1, end, -1);
      head--;
      sorted[place - 1] = key;
    } else {
      shift(place, hole, 1);
      sorted[place] = key;
    }
  }

  /** The index of the first key that is not below this one, or the end. */
  private int placeOf(long key) {
    if (key <= sorted[head]) {
      return head;
    }
    return key > sorted[head + size - 1] ? head + size : SortedKeys.search(sorted, head, size, key);
  }

  private void recentre() {
    int centred = (sorted.length - size) / 2;
    shift(head, head + size, centred - head);
    head = centred;
  }

  private void shift(int from, int to, int by) {
    if (from < to) {
      System.arraycopy(sorted, from, sorted, from + by, to - from);
    }
  }
}
