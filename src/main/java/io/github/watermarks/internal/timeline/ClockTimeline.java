package io.github.watermarks.internal.timeline;

import static io.github.watermarks.internal.store.Stamps.NEVER;
import static io.github.watermarks.internal.store.Stamps.earlier;
import static io.github.watermarks.internal.store.Stamps.isAfter;

import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.StatisticState;
import io.github.watermarks.internal.statistic.WriteBuffer;
import io.github.watermarks.internal.store.Stamps;
import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.window.WindowSpec;
import org.jspecify.annotations.Nullable;

/** The last span of the clock: a stamp is its reading on arrival, rounded up to any resolution. */
class ClockTimeline<T, R> extends Timeline<T, R> {

  private boolean started;
  private long present;

  /** What an element would be stamped with at present. */
  long stamp;

  ClockTimeline(
      WindowSpec<? super T> window,
      StatisticState<T, R> statistic,
      @Nullable Arrivals arrivals,
      Origin origin) {
    super(window, statistic, arrivals);
    statistic.observe(origin.start(), origin.start() - window.span());
  }

  @Override
  public boolean prepare(T element, long now) {
    moveTo(now);
    sift(element);
    prepareEntry(statistic, element, stamp, horizon());
    return true;
  }

  @Override
  public boolean commit(T element) {
    return enter(element, stamp, horizon());
  }

  @Override
  public final void moveToPrepared() {
    expire(horizon());
  }

  @Override
  public void advance(long now) {
    moveTo(now);
    expire(horizon());
  }

  @Override
  public final long settle(long now) {
    advance(started ? present : now);
    return Math.max(0, now - present);
  }

  @Override
  public final long exact() {
    return present;
  }

  @Override
  long horizon() {
    return present - window.span();
  }

  @Override
  public long untilChange(long now) {
    return fromNow(toNextChange(), now);
  }

  @Override
  public long untilEmpty(long now) {
    long newest = statistic.newestAfter(horizon());
    return newest == 0 ? 0 : fromNow(newest, now);
  }

  /** A buffer lasts until the open slice ends or, with no slices, until something leaves. */
  @Override
  public @Nullable WriteBuffer<T> openBuffer(long deadline) {
    boolean usable;
    long left;
    if (window.step() == 0) {
      usable = arrivals == null;
      left = Math.min(statistic.oldestAfter(horizon()), window.span()) - 1;
    } else {
      boolean sliceIsOpen = statistic.newestAfter(horizon()) == stamp - horizon();
      usable = sliceIsOpen && (arrivals == null || arrivals.newestAreEnough());
      left = stamp - present;
    }
    return usable ? bufferUpTo(earlier(deadline, Stamps.deadline(present, left))) : null;
  }

  @Override
  public void save(ContentsWriter out) {
    out.whole(stamp - present);
    saveEntries(out, horizon());
  }

  @Override
  public void load(ContentsReader in, long now, long age) {
    long toSliceEnd = in.whole(0, Math.max(0, window.step() - 1));
    // Slices keep the rhythm that they had, unless they have all left.
    started = age < emptyAfter();
    present = now - Math.min(age, emptyAfter());
    stamp = present + toSliceEnd;
    long savedHorizon = horizon();
    moveTo(now);
    loadEntries(in, savedHorizon, window.span() + toSliceEnd);
  }

  /** A saturated span means "for ever", and needs no timer. */
  final long fromNow(long afterHorizon, long now) {
    return afterHorizon == NEVER || emptyAfter() == NEVER ? NEVER : afterHorizon + (present - now);
  }

  /** Time stands still while a clock runs backwards, so that stamps stay in order. */
  final void moveTo(long now) {
    if (!started) {
      started = true;
      present = now;
      stamp = window.step() == 0 ? now : now + Math.floorMod(-(now % window.step()), window.step());
    } else if (isAfter(now, present)) {
      present = now;
      if (isAfter(now, stamp)) {
        // Counted from the last slice, so that a clock that wraps keeps the rhythm.
        stamp = window.step() == 0 ? now : now + Math.floorMod(stamp - now, window.step());
      }
    }
  }

  /** The silence that surely empties the window. */
  private long emptyAfter() {
    return window.span() + window.step();
  }
}
