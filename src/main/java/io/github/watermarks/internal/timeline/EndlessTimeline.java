package io.github.watermarks.internal.timeline;

import static io.github.watermarks.internal.store.Stamps.NEVER;

import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.StatisticState;
import io.github.watermarks.internal.statistic.WriteBuffer;
import io.github.watermarks.internal.window.Storage;
import io.github.watermarks.internal.window.WindowSpec;
import org.jspecify.annotations.Nullable;

/** Every element: they all share one stamp, which the horizon never reaches. */
class EndlessTimeline<T, R> extends Timeline<T, R> {

  /** A lower bound, once it has reached the {@code minCount}: buffers do not count. */
  private long held;

  /** The elements since it was made or loaded, whether they count or not. */
  private long places;

  private long stamp;

  EndlessTimeline(WindowSpec<? super T> window, StatisticState<T, R> statistic) {
    super(window, statistic, null);
  }

  long stampAt(long now) {
    return Storage.FIRST_STAMP;
  }

  long lastStamp() {
    return Storage.FIRST_STAMP;
  }

  @Override
  public boolean prepare(T element, long now) {
    stamp = stampAt(now);
    sift(element);
    prepareEntry(statistic, element, stamp, 0);
    return true;
  }

  @Override
  void startAfresh(StatisticState<T, R> empty) {
    super.startAfresh(empty);
    held = 0;
  }

  @Override
  public boolean commit(T element) {
    places++;
    held += counts ? 1 : 0;
    return enter(element, stamp, 0);
  }

  @Override
  public long end() {
    return places;
  }

  @Override
  public long exact() {
    return places + 1;
  }

  @Override
  long horizon() {
    return 0;
  }

  @Override
  boolean hasMinCount() {
    return held >= window.minCount();
  }

  @Override
  public long untilEmpty(long now) {
    return held == 0 ? 0 : NEVER;
  }

  @Override
  public @Nullable WriteBuffer<T> openBuffer(long deadline) {
    return hasMinCount() ? bufferUpTo(deadline) : null;
  }

  @Override
  public void save(ContentsWriter out) {
    out.whole(held);
    saveEntries(out, horizon());
  }

  @Override
  public void load(ContentsReader in, long now, long age) {
    held = Math.max(in.whole(0, NEVER / 2), loadEntries(in, 0, lastStamp()));
  }
}
