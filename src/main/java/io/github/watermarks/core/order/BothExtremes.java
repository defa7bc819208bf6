package io.github.watermarks.core.order;

import io.github.watermarks.core.state.BothTallies;
import io.github.watermarks.core.state.ContentsWriter;
import io.github.watermarks.core.state.Tally;
import io.github.watermarks.core.window.SavedEntries;
import io.github.watermarks.core.window.StatisticState;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** The lowest and the highest element of any window. */
public final class BothExtremes<T, R> implements StatisticState<T, R> {

  private final Extreme<T> lows;
  private final Extreme<T> highs;
  private final Pairs<T, R> pairs;

  public BothExtremes(Contest<T> low, Contest<T> high, BiFunction<T, T, R> pairing) {
    this.lows = new Extreme<>(low);
    this.highs = new Extreme<>(high);
    this.pairs = new Pairs<>(pairing);
  }

  @Override
  public boolean prepare(T element, long stamp, long horizon) {
    return lows.prepare(element, stamp, horizon) && highs.prepare(element, stamp, horizon);
  }

  @Override
  public boolean commit(T element, long stamp, long horizon) {
    lows.commit(element, stamp, horizon);
    highs.commit(element, stamp, horizon);
    // Now and not at the next reading, or the old pair would keep elements that have left.
    result(horizon);
    return false;
  }

  @Override
  public void expire(long horizon) {
    lows.expire(horizon);
    highs.expire(horizon);
    result(horizon);
  }

  @Override
  public @Nullable R result(long horizon) {
    return pairs.of(lows.result(horizon), highs.result(horizon));
  }

  @Override
  public long oldestAfter(long horizon) {
    return Math.min(lows.oldestAfter(horizon), highs.oldestAfter(horizon));
  }

  @Override
  public long newestAfter(long horizon) {
    return highs.newestAfter(horizon);
  }

  @Override
  public boolean isSoundAlone(T element) {
    return highs.isSoundAlone(element);
  }

  @Override
  public @Nullable Tally<T> tally() {
    return BothTallies.of(lows.tally(), highs.tally());
  }

  @Override
  public void save(ContentsWriter out, long horizon) {
    lows.save(out, horizon);
    highs.save(out, horizon);
  }

  @Override
  public void load(SavedEntries saved) {
    lows.load(saved);
    highs.load(saved);
  }
}
