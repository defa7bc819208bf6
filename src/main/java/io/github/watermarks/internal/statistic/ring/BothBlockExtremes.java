package io.github.watermarks.internal.statistic.ring;

import static java.lang.Double.doubleToRawLongBits;

import io.github.watermarks.MinMax;
import io.github.watermarks.internal.statistic.extreme.Order;
import io.github.watermarks.internal.timeline.OperatorState;
import io.github.watermarks.internal.window.WindowSpec;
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
      Supplier<? extends OperatorState<T, MinMax<T>>> general) {
    super(high, window, general);
    this.lows = new BlockLeader(low);
  }

  @Override
  MinMax<T> add(@Nullable Object[] ring, int slot, T element) {
    double key = keyOf(element);
    lows.follow(ring, slot, -key);
    follow(ring, slot, key);
    put(ring, slot, element);
    long newLowBits = doubleToRawLongBits(lows.bestKey);
    long newHighBits = doubleToRawLongBits(bestKey);
    if (newLowBits != lowBits || newHighBits != highBits || pair == null) {
      lowBits = newLowBits;
      highBits = newHighBits;
      pair = new MinMax<>(at(ring, lows.best), at(ring, best));
    }
    return pair;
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
