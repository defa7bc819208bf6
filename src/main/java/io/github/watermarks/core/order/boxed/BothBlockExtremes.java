package io.github.watermarks.core.order.boxed;

import static io.github.watermarks.core.numbers.Boxes.numberOf;
import static java.lang.Double.doubleToRawLongBits;

import io.github.watermarks.core.order.Order;
import io.github.watermarks.core.state.OperatorState;
import io.github.watermarks.core.window.WindowSpec;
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
  public @Nullable R next(T element, long now) {
    R result = isSettledFor(element) ? add(element) : null;
    return result != null ? result : addUnsettled(element);
  }

  @Override
  @Nullable R add(T element) {
    @Nullable Object[] ring = elements;
    int slot = cursor;
    double number = numberOf(element);
    R result = pair;
    if (!ignores(slot, number) || !lows.ignores(slot, number)) {
      if (slot == ring.length) {
        return null;
      }
      int lowSlot = lows.follow(ring, slot, number);
      int highSlot = follow(ring, slot, number);
      T low = lowSlot == slot ? element : at(lowSlot);
      T high = highSlot == slot ? element : at(highSlot);
      long newLowBits = doubleToRawLongBits(numberOf(low));
      long newHighBits = doubleToRawLongBits(numberOf(high));
      if (newLowBits != lowBits || newHighBits != highBits || result == null) {
        lowBits = newLowBits;
        highBits = newHighBits;
        result = pairing.apply(low, high);
        pair = result;
      }
    }
    cursor = slot + 1;
    ring[slot] = element;
    return result;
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
