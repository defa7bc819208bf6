package io.github.watermarks.internal.statistic.ring;

import io.github.watermarks.internal.statistic.quantile.Quantiles;
import io.github.watermarks.internal.statistic.quantile.SortedNumbers;
import io.github.watermarks.internal.window.WindowSpec;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Quantiles of a count window that is too long for a {@link SortedRing}, with no stamps to keep.
 *
 * <ul>
 *   <li>Invariant: the numbers of the ring, but for the NaNs, are also in {@code sorted}.
 *   <li>Time: O(log n).
 *   <li>Space: O(n).
 * </ul>
 */
public final class TreeRing<T, R> implements NumberRing<T, R> {

  private final WindowSpec<?> window;
  private final ToDoubleFunction<? super T> valueOf;
  private final Quantiles<R> quantiles;
  private double[] arrivals = new double[1];
  private int cursor;
  private int size;

  /** Null until the second number, which keeps a key that came once small. */
  private @Nullable SortedNumbers sorted;

  /** For a count window of more than one that skips no NaN. */
  public TreeRing(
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
    put(valueOf.applyAsDouble(element));
  }

  /** It is kept out of the sorted numbers, as a NaN is. */
  @Override
  public void addHole() {
    put(Double.NaN);
  }

  @Override
  public R result(int held) {
    if (sorted == null) {
      return quantiles.read(rank -> arrivals[0], 1);
    }
    return sorted.size() < held ? quantiles.ofNaN() : quantiles.read(sorted, held);
  }

  private void put(double number) {
    if (cursor == arrivals.length) {
      makeRoom();
    }
    if (cursor == size) {
      size++;
      addToSorted(number);
    } else if (Double.compare(number, arrivals[cursor]) != 0) {
      removeFromSorted(arrivals[cursor]);
      addToSorted(number);
    }
    arrivals[cursor++] = number;
  }

  private void makeRoom() {
    if (size == window.size()) {
      cursor = 0;
      return;
    }
    arrivals = Arrays.copyOf(arrivals, Math.min(window.size(), 2 * size));
    if (sorted == null) {
      sorted = new SortedNumbers();
      addToSorted(arrivals[0]);
    }
  }

  private void addToSorted(double number) {
    if (sorted != null && !Double.isNaN(number)) {
      sorted.add(number);
    }
  }

  private void removeFromSorted(double number) {
    if (sorted != null && !Double.isNaN(number)) {
      sorted.remove(number);
    }
  }
}
