package io.github.watermarks.core;

import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** The lowest and the highest element of a window, paired anew only when one of them changes. */
final class BothExtremes<T, R> implements Aggregate<T, R> {

  private final Aggregate<T, T> lows;
  private final Aggregate<T, T> highs;
  private final BiFunction<T, T, R> pairing;
  private @Nullable T low;
  private @Nullable T high;
  private @Nullable R pair;

  BothExtremes(Aggregate<T, T> lows, Aggregate<T, T> highs, BiFunction<T, T, R> pairing) {
    this.lows = lows;
    this.highs = highs;
    this.pairing = pairing;
  }

  @Override
  public void prepare(T element, long stamp, long horizon) {
    lows.prepare(element, stamp, horizon);
    highs.prepare(element, stamp, horizon);
  }

  @Override
  public boolean commit(T element, long stamp, long horizon) {
    lows.commit(element, stamp, horizon);
    highs.commit(element, stamp, horizon);
    forgetStalePair();
    return false;
  }

  @Override
  public void expire(long horizon) {
    lows.expire(horizon);
    highs.expire(horizon);
    forgetStalePair();
  }

  @Override
  public long remaining(long horizon) {
    return Math.min(lows.remaining(horizon), highs.remaining(horizon));
  }

  @Override
  public @Nullable R result() {
    if (pair == null && low != null && high != null) {
      pair = pairing.apply(low, high);
    }
    return pair;
  }

  private void forgetStalePair() {
    if (!isSame(low, lows.result()) || !isSame(high, highs.result())) {
      low = lows.result();
      high = highs.result();
      pair = null;
    }
  }

  /** Equal elements are not the same result, since the newest wins, unless they are mere boxes. */
  private static boolean isSame(@Nullable Object a, @Nullable Object b) {
    return a == b || (a != null && Order.hasKey(a) && a.equals(b));
  }
}
