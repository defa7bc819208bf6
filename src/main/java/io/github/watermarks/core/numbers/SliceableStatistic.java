package io.github.watermarks.core.numbers;

import io.github.watermarks.core.state.ContentsReader;
import io.github.watermarks.core.state.ContentsWriter;
import io.github.watermarks.core.window.SavedEntries;
import io.github.watermarks.core.window.WindowSpec;
import java.util.function.ToDoubleFunction;

/** A folded statistic that takes a resolution, and so saves either its slices or its numbers. */
public abstract class SliceableStatistic<T, P extends Partial<P>, R>
    extends FoldedStatistic<T, P, R> {

  protected SliceableStatistic(
      WindowSpec<?> window, ToDoubleFunction<? super T> valueOf, PartialFold<P> fold) {
    super(window, valueOf, fold);
  }

  protected abstract void saveSlice(ContentsWriter out, P slice);

  /** Adds a saved slice, and returns how many numbers it stands for. */
  protected abstract long loadSlice(ContentsReader in, long stamp);

  @Override
  public void save(ContentsWriter out, long horizon) {
    if (window.isSliced()) {
      SavedEntries.write(out, entries, horizon, (chunk, i) -> saveSlice(out, chunk.value(i)));
    } else {
      super.save(out, horizon);
    }
  }

  @Override
  public final void load(SavedEntries saved) {
    if (window.isSliced()) {
      saved.read(true, stamp -> loadSlice(saved.in(), stamp));
    } else {
      loadNumbers(saved, this::add);
    }
    checkLoaded(saved);
  }
}
