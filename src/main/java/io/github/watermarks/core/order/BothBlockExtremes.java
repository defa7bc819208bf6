package io.github.watermarks.core.order;

import io.github.watermarks.core.state.OperatorState;
import io.github.watermarks.core.window.WindowSpec;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The lowest and the highest of the last n boxed numbers, where nothing can fail half way. */
public final class BothBlockExtremes<T, R> implements OperatorState<T, R> {

  private final BlockExtreme<T> lows;
  private final BlockExtreme<T> highs;
  private final Pairs<T, R> pairs;
  private final Supplier<? extends OperatorState<T, R>> general;
  private @Nullable OperatorState<T, R> keyless;

  /** {@code general} takes over at the first element that the blocks cannot take. */
  public BothBlockExtremes(
      Order<T> low,
      Order<T> high,
      WindowSpec<?> window,
      BiFunction<T, T, R> pairing,
      Supplier<? extends OperatorState<T, R>> general) {
    this.lows = new BlockExtreme<>(low, window);
    this.highs = new BlockExtreme<>(high, window);
    this.pairs = new Pairs<>(pairing);
    this.general = general;
  }

  @Override
  public @Nullable R next(T element, long now) {
    if (keyless == null && highs.takes(element)) {
      return pairs.of(lows.next(element, now), highs.next(element, now));
    }
    if (keyless == null) {
      keyless = highs.handOver(general.get());
    }
    return keyless.next(element, now);
  }
}
