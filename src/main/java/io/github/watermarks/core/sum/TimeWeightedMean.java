package io.github.watermarks.core.sum;

import static io.github.watermarks.core.store.Stamps.NEVER;

import io.github.watermarks.core.number.Aggregator;
import io.github.watermarks.core.number.FoldByElement;
import io.github.watermarks.core.store.Chunk;
import io.github.watermarks.core.store.StampedList;
import io.github.watermarks.core.window.ContentsWriter;
import io.github.watermarks.core.window.SavedEntries;
import io.github.watermarks.core.window.WindowSpec;
import org.jspecify.annotations.Nullable;

/** The mean over the window's span of a value that holds until the next. It has no slices. */
public final class TimeWeightedMean implements Aggregator<Double> {

  private final long span;
  private final FoldByElement<HeldValues, HeldValues> values =
      new FoldByElement<>(HeldValues.FOLD, TimeWeightedMean::joined);

  /** Whether a value has left. The last to leave still holds at the start of the window. */
  private boolean carries;

  private double carried;

  public TimeWeightedMean(WindowSpec<?> window) {
    this.span = window.span();
  }

  @Override
  public StampedList<?> entries() {
    return values.entries();
  }

  @Override
  public void add(long stamp, double number) {
    values.add(stamp, number);
  }

  @Override
  public void evict(int count) {
    if (count > 1) {
      values.evict(count - 1);
    }
    Chunk<?> oldest = entries().oldest();
    carries = true;
    carried = oldest.number(oldest.from());
    values.evict(1);
  }

  @Override
  public @Nullable Double result(long horizon) {
    return isEmpty() ? null : Double.valueOf(since(horizon).meanUpTo(horizon + span));
  }

  @Override
  public boolean drifts(long horizon) {
    return since(horizon).varies();
  }

  @Override
  public long newestAfter(long horizon) {
    return isEmpty() ? 0 : NEVER;
  }

  @Override
  public void save(ContentsWriter out, long horizon) {
    out.whole(carries ? 1 : 0);
    if (carries) {
      out.number(carried);
    }
    values.save(out, horizon);
  }

  @Override
  public void load(SavedEntries saved) {
    carries = saved.in().whole(0, 1) == 1;
    carried = carries ? saved.in().number() : 0;
    values.load(saved);
  }

  private boolean isEmpty() {
    return !carries && entries().size() == 0;
  }

  private HeldValues since(long horizon) {
    HeldValues all = new HeldValues();
    if (carries) {
      all.add(horizon, carried);
    }
    HeldValues inside = values.result(horizon);
    if (inside != null) {
      all.addAll(inside);
    }
    return all;
  }

  private static HeldValues joined(HeldValues older, HeldValues newer) {
    HeldValues both = new HeldValues();
    both.addAll(older);
    both.addAll(newer);
    return both;
  }
}
