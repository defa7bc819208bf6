package io.github.watermarks.core.ranks.rings;

import io.github.watermarks.core.jit.OutOfLine;
import io.github.watermarks.core.ranks.Quantiles;
import io.github.watermarks.core.ranks.Ranking;
import io.github.watermarks.core.ranks.SortedKeys;
import io.github.watermarks.core.state.OperatorState;
import io.github.watermarks.core.window.WindowSpec;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Quantiles of the last n numbers, which are counted in {@link Bands} and only sorted in those that
 * hold a quantile.
 *
 * <ul>
 *   <li>Invariant: there are at most 2√n bands, and none has more numbers than that unless all of
 *       them are equal. No two neighbours are empty.
 *   <li>Time: O(log n) to find a number's band, and a copy of O(√n) if that is a sorted one. To cut
 *       a band takes O(√n) and to sort it O(√n log n), once for about √n numbers.
 *   <li>Space: 12 bytes a number, whatever the quantiles, and a copy of each band that holds one.
 * </ul>
 */
final class BandedRing<T, R> implements OperatorState<T, R>, Ranking {

  private final WindowSpec<?> window;
  private final ToDoubleFunction<? super T> valueOf;
  private final Quantiles<R> quantiles;
  private final KeyRing ring;
  private final Bands bands;
  private final Finger[] fingers;

  /** How many more numbers it takes to push the newest NaN out. */
  private int nanStaysFor;

  BandedRing(WindowSpec<?> window, ToDoubleFunction<? super T> valueOf, Quantiles<R> quantiles) {
    this.window = window;
    this.valueOf = valueOf;
    this.quantiles = quantiles;
    this.ring = new KeyRing(window.size());
    this.bands = new Bands(ring, window.size());
    this.fingers = new Finger[quantiles.size()];
    Arrays.setAll(fingers, i -> new Finger(bands));
  }

  @Override
  public @Nullable R next(T element, long now) {
    add(SortedKeys.of(valueOf.applyAsDouble(element)));
    if (ring.size() < window.minCount()) {
      return null;
    }
    return nanStaysFor > 0 ? quantiles.ofNaN() : quantiles.read(this, ring.size());
  }

  @Override
  public Ranking forQuantile(int index) {
    return fingers[index];
  }

  @Override
  public double at(long rank) {
    return fingers[0].at(rank);
  }

  void add(long key) {
    nanStaysFor = key == SortedKeys.NAN ? window.size() : Math.max(0, nanStaysFor - 1);
    int left = ring.isFull() ? bands.removeOldest() : Integer.MAX_VALUE;
    int entered = bands.add(key);
    if (bands.needsRearranging()) {
      OutOfLine.run(BandedRing::rearrange, this);
    } else {
      for (Finger finger : fingers) {
        finger.follow(left, entered);
      }
    }
  }

  private void rearrange() {
    bands.rearrange();
    for (Finger finger : fingers) {
      finger.reset();
    }
  }
}
