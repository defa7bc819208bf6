package io.github.watermarks.core.sums;

import static io.github.watermarks.core.store.Stamps.NEVER;

import io.github.watermarks.core.numbers.FoldedStatistic;
import io.github.watermarks.core.state.ContentsWriter;
import io.github.watermarks.core.window.SavedEntries;
import io.github.watermarks.core.window.WindowSpec;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The mean over the window's span of a value that holds until the next. It has no slices. */
public final class TimeWeightedMean<T> extends FoldedStatistic<T, HeldValues, Double> {

  /** Whether a value has left. The last to leave still holds at the start of the window. */
  private boolean carries;

  private double carried;

  public TimeWeightedMean(WindowSpec<?> window, ToDoubleFunction<? super T> valueOf) {
    super(window, valueOf, HeldValues.FOLD);
  }

  @Override
  protected void evict(int count) {
    if (count > 1) {
      entries.removeOldest(count - 1);
    }
    carries = true;
    carried = entries.oldest().number(entries.oldest().from());
    entries.removeOldest(1);
  }

  @Override
  public @Nullable Double result(long horizon) {
    if (!carries && entries.size() == 0) {
      return null;
    }
    return entries.read(
        0,
        (older, newer) -> {
          HeldValues all = new HeldValues();
          if (carries) {
            all.add(horizon, carried);
          }
          all.addAll(older);
          all.addAll(newer);
          return all.meanUpTo(horizon + window.span());
        });
  }

  @Override
  public long newestAfter(long horizon) {
    return carries || entries.size() > 0 ? NEVER : 0;
  }

  @Override
  public void save(ContentsWriter out, long horizon) {
    out.whole(carries ? 1 : 0);
    if (carries) {
      out.number(carried);
    }
    super.save(out, horizon);
  }

  @Override
  public void load(SavedEntries saved) {
    carries = saved.in().whole(0, 1) == 1;
    carried = carries ? saved.in().number() : 0;
    loadNumbers(saved, this::add);
    checkLoaded(saved);
  }
}
