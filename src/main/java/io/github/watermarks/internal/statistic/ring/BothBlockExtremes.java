package io.github.watermarks.internal.statistic.ring;

import static java.lang.Double.doubleToRawLongBits;
import static java.util.Objects.requireNonNull;

import io.github.watermarks.MinMax;
import io.github.watermarks.internal.statistic.extreme.Order;
import io.github.watermarks.internal.window.WindowSpec;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The lowest and the highest of the last n boxed numbers. */
public final class BothBlockExtremes<T> extends BoxedRing<T, MinMax<T>> {

  private final BlockLeader lows;

  // Equal boxes are the same result, so the pair is only made anew for other bits.
  private @Nullable MinMax<T> pair;
  private long lowBits;
  private long highBits;

  /** For a count window in natural order. */
  public BothBlockExtremes(
      Order<T> low,
      Order<T> high,
      WindowSpec<?> window,
      Supplier<? extends ElementRing<T, MinMax<T>>> general) {
    super(high, window, general);
    this.lows = new BlockLeader(low);
  }

  @Override
  MinMax<T> add(@Nullable Object[] ring, int slot, T element) {
    double key = keyOf(element);
    lows.follow(ring, slot, -key);
    follow(ring, slot, key);
    put(ring, slot, element);
    if (hasChanged()) {
      pair = new MinMax<>(at(ring, lows.best), at(ring, best));
    }
    return requireNonNull(pair);
  }

  @Override
  @Nullable MinMax<T> addHole(@Nullable Object[] ring, int slot) {
    lows.follow(ring, slot, NONE);
    follow(ring, slot, NONE);
    putHole(ring, slot);
    T low = bestAt(ring, lows.best);
    T high = bestAt(ring, best);
    if (low == null || high == null) {
      pair = null;
    } else if (hasChanged()) {
      pair = new MinMax<>(low, high);
    }
    return pair;
  }

  @Override
  List<Order<T>> orders(Order<T> own) {
    return List.of(own.inverted(), own);
  }

  private boolean hasChanged() {
    long newLowBits = doubleToRawLongBits(lows.bestKey);
    long newHighBits = doubleToRawLongBits(bestKey);
    if (newLowBits == lowBits && newHighBits == highBits && pair != null) {
      return false;
    }
    lowBits = newLowBits;
    highBits = newHighBits;
    return true;
  }

  @Override
  void grow(int length) {
    super.grow(length);
    lows.grow(length);
  }

  @Override
  void startLap(@Nullable Object[] ring) {
    super.startLap(ring);
    lows.startLap(ring);
  }

  @Override
  void release() {
    super.release();
    lows.release();
    pair = null;
  }
}
