package io.github.watermarks.internal.statistic.ring;

import static java.lang.Double.doubleToRawLongBits;

import io.github.watermarks.internal.statistic.extreme.Order;
import io.github.watermarks.internal.timeline.OperatorState;
import io.github.watermarks.internal.window.WindowSpec;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The lowest and the highest of the last n boxed numbers. */
public final class BothBlockExtremes<T, R> extends BoxedRing<T, R> {

  private final BlockLeader lows;
  private final BiFunction<T, T, R> pairing;

  // Equal boxes are the same result, so the pair is only made anew for other bits.
  private @Nullable R pair;
  private long lowBits;
  private long highBits;

  /** For a count window in natural order. */
  public BothBlockExtremes(
      Order<T> low,
      Order<T> high,
      WindowSpec<?> window,
      BiFunction<T, T, R> pairing,
      Supplier<? extends OperatorState<T, R>> general) {
    super(high, window, general);
    this.lows = new BlockLeader(low);
    this.pairing = pairing;
  }

  @Override
  R add(@Nullable Object[] ring, int slot, T element) {
    double key = keyOf(element);
    lows.follow(ring, slot, -key);
    follow(ring, slot, key);
    put(ring, slot, element);
    long newLowBits = doubleToRawLongBits(lows.bestKey);
    long newHighBits = doubleToRawLongBits(bestKey);
    if (newLowBits != lowBits || newHighBits != highBits || pair == null) {
      lowBits = newLowBits;
      highBits = newHighBits;
      pair = pairing.apply(at(ring, lows.best), at(ring, best));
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
