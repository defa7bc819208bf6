package io.github.watermarks.core.numbers;

import io.github.watermarks.core.state.ContentsReader;
import io.github.watermarks.core.state.ContentsWriter;
import io.github.watermarks.core.state.Tally;
import io.github.watermarks.core.window.SavedEntries;
import io.github.watermarks.core.window.WindowSpec;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Runs a statistic that is wholly a {@link SlicePartial}, over any window. */
public final class MergingStatistic<T, P extends SlicePartial<P>, R>
    extends FoldedStatistic<T, P, R> {

  private final BiFunction<P, P, R> finish;

  /** {@code finish} makes the result from an older and a newer part, and changes neither. */
  public MergingStatistic(
      WindowSpec<?> window,
      ToDoubleFunction<? super T> valueOf,
      PartialFold<P> fold,
      BiFunction<P, P, R> finish) {
    super(window, valueOf, fold);
    this.finish = finish;
  }

  @Override
  public @Nullable R result(long horizon) {
    return entries.size() == 0 ? null : entries.read(0, finish);
  }

  @Override
  public @Nullable Tally<T> tally() {
    return window.isSliced() ? new PartialTally() : null;
  }

  @Override
  public void save(ContentsWriter out, long horizon) {
    if (window.isSliced()) {
      SavedEntries.write(out, entries, horizon, (chunk, i) -> chunk.value(i).save(out));
    } else {
      super.save(out, horizon);
    }
  }

  @Override
  public void load(SavedEntries saved) {
    if (window.isSliced()) {
      saved.read(true, stamp -> loadSlice(saved.in(), stamp));
    } else {
      loadNumbers(saved, this::add);
    }
    checkLoaded(saved);
  }

  private long loadSlice(ContentsReader in, long stamp) {
    P slice = entries.fold().empty();
    slice.load(in, stamp);
    entries.add(stamp, 0, slice);
    return slice.count();
  }

  private final class PartialTally extends SliceTally {

    private final P figures = entries.fold().empty();

    @Override
    protected void tally(long stamp, double number) {
      figures.add(stamp, number);
    }

    @Override
    public void drain() {
      drainInto(sliceStamp(), figures);
    }
  }
}
