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

  // Equal boxes are the same result, so the pair is only made anew for other bits. A slope leaves
  // it stale, but always ends in add.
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
    R result = isSettledFor(element) ? tryAdd(elements, cursor, element) : null;
    return result != null ? result : addSlowly(element);
  }

  @Override
  R add(@Nullable Object[] ring, int slot, T element) {
    double key = keyOf(element);
    lows.follow(ring, slot, -key);
    follow(ring, slot, key);
    put(ring, slot, element);
    T low = at(ring, lows.best);
    T high = at(ring, best);
    long newLowBits = doubleToRawLongBits(numberOf(low));
    long newHighBits = doubleToRawLongBits(numberOf(high));
    if (newLowBits != lowBits || newHighBits != highBits || pair == null) {
      lowBits = newLowBits;
      highBits = newHighBits;
      pair = pairing.apply(low, high);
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

  /** Gives null if there is no short cut. Any more code here, and C2 would no longer inline it. */
  private @Nullable R tryAdd(@Nullable Object[] ring, int slot, T element) {
    double key = keyOf(element);
    if (tryKeep(ring, slot, key) && lows.tryKeep(ring, slot, -key)) {
      R same = pair;
      put(ring, slot, element);
      return same;
    }
    T low = element;
    T high = element;
    if (lows.tryDecline(ring, slot, -key) && tryLead(ring, slot, key)) {
      low = at(ring, slot + 1);
    } else if (tryDecline(ring, slot, key) && lows.tryLead(ring, slot, -key)) {
      high = at(ring, slot + 1);
    } else {
      return null;
    }
    put(ring, slot, element);
    return pairing.apply(low, high);
  }
}
