package io.github.watermarks.core.order;

import io.github.watermarks.core.state.OperatorState;
import io.github.watermarks.core.window.WindowSpec;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The lowest and the highest of the last n boxed numbers, where nothing can fail half way. */
public final class BothBlockExtremes<T, R> implements OperatorState<T, R> {

  private final Order<T> low;
  private final int size;
  private final BiFunction<T, T, R> pairing;
  private final Supplier<? extends OperatorState<T, R>> general;
  private final BlockExtreme<T> highs;

  /** Its slots are those of {@link #highs}, which has the elements. */
  private final BlockKeys lows = new BlockKeys();

  private @Nullable OperatorState<T, R> keyless;
  private @Nullable R pair;
  private long lowKey;
  private long highKey;

  /** {@code general} takes over at the first element that the blocks cannot take. */
  public BothBlockExtremes(
      Order<T> low,
      Order<T> high,
      WindowSpec<?> window,
      BiFunction<T, T, R> pairing,
      Supplier<? extends OperatorState<T, R>> general) {
    this.low = low;
    this.size = window.size();
    this.pairing = pairing;
    this.general = general;
    this.highs = new BlockExtreme<>(high, window);
  }

  @Override
  public @Nullable R next(T element, long now) {
    if (!highs.isSettledFor(element)) {
      return nextAfterHousekeeping(element);
    }
    return pairOf(lows.add(low.keyOf(element)), highs.enter(element));
  }

  private @Nullable R nextAfterHousekeeping(T element) {
    if (keyless == null && !highs.takes(element)) {
      keyless = highs.handOver(general.get());
      lows.release();
      pair = null;
    }
    if (keyless != null) {
      return keyless.next(element, 0);
    }
    lows.ensureRoom(size);
    int lowSlot = lows.add(low.keyOf(element));
    T highest = highs.next(element, 0);
    return highest == null ? null : pairOf(lowSlot, highest);
  }

  /** Equal boxes are the same result, so the pair is only made anew for other keys. */
  private R pairOf(int lowSlot, T highest) {
    long newLowKey = lows.bestKey();
    long newHighKey = highs.bestKey();
    R result = pair;
    if (newLowKey != lowKey || newHighKey != highKey || result == null) {
      lowKey = newLowKey;
      highKey = newHighKey;
      result = pairing.apply(highs.at(lowSlot), highest);
      pair = result;
    }
    return result;
  }
}
