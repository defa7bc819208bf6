package io.github.watermarks.internal.statistic.sum;

import static io.github.watermarks.internal.store.Stamps.NEVER;

import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.NumberStatistic;
import io.github.watermarks.internal.statistic.SavedEntries;
import io.github.watermarks.internal.store.Chunk;
import io.github.watermarks.internal.store.FoldedList;
import io.github.watermarks.internal.window.WindowSpec;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The mean over the window's span of a value that holds until the next. It has no slices. */
public final class TimeWeightedMean<T> extends NumberStatistic<T, FoldedList<HeldValues>, Double> {

  /** Whether a value has left. The last to leave still holds at the start of the window. */
  private boolean carries;

  private double carried;

  public TimeWeightedMean(WindowSpec<?> window, ToDoubleFunction<? super T> valueOf) {
    super(window, new FoldedList<>(HeldValues.FOLD, true), valueOf);
  }

  @Override
  protected void add(long stamp) {
    HeldValues rest = entries.add(stamp, number, null);
    if (rest != null) {
      rest.add(stamp, number);
    }
  }

  @Override
  protected void evict(int count) {
    if (count > 1) {
      entries.removeOldest(count - 1);
    }
    Chunk<?> oldest = entries.oldest();
    carries = true;
    carried = oldest.number(oldest.from());
    entries.removeOldest(1);
  }

  @Override
  public @Nullable Double result(long horizon) {
    return isEmpty()
        ? null
        : entries.read(
            0, (older, newer) -> since(horizon, older, newer).meanUpTo(horizon + window.span()));
  }

  @Override
  public boolean drifts(long horizon) {
    return entries.read(0, (older, newer) -> since(horizon, older, newer).varies());
  }

  @Override
  public long newestAfter(long horizon) {
    return isEmpty() ? 0 : NEVER;
  }

  @Override
  public void save(ContentsWriter out, long horizon) {
    out.flag(carries);
    if (carries) {
      out.number(carried);
    }
    SavedEntries.writeNumbers(out, entries, horizon);
  }

  @Override
  protected void read(SavedEntries saved) {
    carries = saved.in().flag();
    carried = carries ? saved.in().number() : 0;
    saved.readNumbers(
        (stamp, value) -> {
          number = value;
          add(stamp);
        });
  }

  private boolean isEmpty() {
    return !carries && entries.size() == 0;
  }

  private HeldValues since(long horizon, HeldValues older, HeldValues newer) {
    HeldValues all = new HeldValues();
    if (carries) {
      all.add(horizon, carried);
    }
    all.addAll(older);
    all.addAll(newer);
    return all;
  }
}
