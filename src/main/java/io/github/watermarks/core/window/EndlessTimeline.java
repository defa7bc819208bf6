package io.github.watermarks.core.window;

import static io.github.watermarks.core.store.Stamps.NEVER;

import io.github.watermarks.core.state.ContentsReader;
import io.github.watermarks.core.state.ContentsWriter;
import io.github.watermarks.core.state.Tally;
import org.jspecify.annotations.Nullable;

/** Every element: they all share one stamp, which the horizon never reaches. */
final class EndlessTimeline<T, R> extends Timeline<T, R> {

  private static final long STAMP = 1;

  /** A lower bound, once it has reached the {@code minCount}: tallies do not count. */
  private long held;

  EndlessTimeline(WindowSpec<?> window, StatisticState<T, R> statistic) {
    super(window, statistic, false);
  }

  @Override
  public boolean prepare(T element, long now) {
    counts = statistic.prepare(element, STAMP, 0);
    return true;
  }

  @Override
  public boolean commit(T element) {
    held += counts ? 1 : 0;
    return enter(element, STAMP, 0);
  }

  @Override
  long horizon() {
    return 0;
  }

  @Override
  boolean hasQuorum() {
    return held >= window.minCount;
  }

  @Override
  public long untilBlank(long now) {
    return held == 0 ? 0 : NEVER;
  }

  @Override
  public long steadyFor(long now) {
    return hasQuorum() ? NEVER : -1;
  }

  @Override
  public @Nullable Tally<T> tally() {
    return statistic.tally();
  }

  @Override
  public void save(ContentsWriter out) {
    out.whole(held);
    saveEntries(out);
  }

  @Override
  public void load(ContentsReader in, long now, long age) {
    held = Math.max(in.whole(0, NEVER / 2), loadEntries(in, 0, STAMP));
  }
}
