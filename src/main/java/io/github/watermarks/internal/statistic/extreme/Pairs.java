package io.github.watermarks.internal.statistic.extreme;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.internal.statistic.StatisticState;
import io.github.watermarks.internal.window.Boxes;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Pairs the lowest and the highest element, anew only when one of them changes. */
final class Pairs<T, R> {

  private final BiFunction<T, T, R> pairing;
  private @Nullable T low;
  private @Nullable T high;
  private @Nullable R pair;

  Pairs(BiFunction<T, T, R> pairing) {
    this.pairing = pairing;
  }

  @Nullable R of(@Nullable T lowest, @Nullable T highest) {
    if (!isSame(low, lowest) || !isSame(high, highest)) {
      low = lowest;
      high = highest;
      pair = lowest == null || highest == null ? null : pairing.apply(lowest, highest);
    }
    return pair;
  }

  /** The last pair, made of copies. */
  R copy(UnaryOperator<Object> copier) {
    return pairing.apply(
        StatisticState.copyOf(requireNonNull(low), copier),
        StatisticState.copyOf(requireNonNull(high), copier));
  }

  /** Equal elements are not the same result, since the newest wins, unless they are mere boxes. */
  private static boolean isSame(@Nullable Object a, @Nullable Object b) {
    return a == b || (a != null && Boxes.isNumber(a) && a.equals(b));
  }
}
