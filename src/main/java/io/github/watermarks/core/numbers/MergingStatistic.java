package io.github.watermarks.core.numbers;

import io.github.watermarks.core.state.ContentsReader;
import io.github.watermarks.core.state.ContentsWriter;
import io.github.watermarks.core.state.Tally;
import io.github.watermarks.core.window.WindowSpec;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Runs a statistic that is wholly a {@link SlicePartial}, over any window. */
public final class MergingStatistic<T, P extends SlicePartial<P>, R>
    extends SliceableStatistic<T, P, R> {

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
  protected void saveSlice(ContentsWriter out, P slice) {
    slice.save(out);
  }

  @Override
  protected long loadSlice(ContentsReader in, long stamp) {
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
