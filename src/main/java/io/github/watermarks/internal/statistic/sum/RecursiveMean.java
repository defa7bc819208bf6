package io.github.watermarks.internal.statistic.sum;

import static io.github.watermarks.internal.store.Stamps.NEVER;

import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.SavedEntries;
import io.github.watermarks.internal.statistic.StatisticState;
import io.github.watermarks.internal.window.WindowSpec;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The exponential moving average of all numbers, each of which moves it by a fixed share. */
public final class RecursiveMean<T> implements StatisticState<T, Double> {

  private final WindowSpec<?> window;
  private final ToDoubleFunction<? super T> valueOf;
  private final double alpha;
  private boolean started;
  private double mean;
  private double prepared;

  public RecursiveMean(WindowSpec<?> window, ToDoubleFunction<? super T> valueOf, double alpha) {
    this.window = window;
    this.valueOf = valueOf;
    this.alpha = alpha;
  }

  @Override
  public boolean prepare(T element, long stamp, long horizon) {
    prepared = window.numberOf(element, valueOf);
    return !window.skips(prepared);
  }

  @Override
  public boolean commit(T element, long stamp, long horizon) {
    double next = (1 - alpha) * mean + alpha * prepared;
    if (!started || !Double.isFinite(next)) {
      next = !started || alpha == 1 ? prepared : Means.blend(mean, 1 - alpha, prepared, alpha);
      started = true;
    }
    mean = next;
    return false;
  }

  @Override
  public void expire(long horizon) {}

  @Override
  public @Nullable Double result(long horizon) {
    return started ? Double.valueOf(mean) : null;
  }

  @Override
  public long oldestAfter(long horizon) {
    return NEVER;
  }

  @Override
  public long newestAfter(long horizon) {
    return started ? NEVER : 0;
  }

  @Override
  public void save(ContentsWriter out, long horizon) {
    out.flag(started);
    if (started) {
      out.number(mean);
    }
  }

  @Override
  public void load(SavedEntries saved) {
    started = saved.in().flag();
    mean = started ? saved.in().number() : 0;
  }
}
