package io.github.watermarks.core.window;

import static io.github.watermarks.core.store.Stamps.NEVER;
import static io.github.watermarks.core.store.Stamps.isAfter;

import io.github.watermarks.core.state.ContentsReader;
import io.github.watermarks.core.state.ContentsWriter;
import io.github.watermarks.core.state.Tally;
import org.jspecify.annotations.Nullable;

/** The last span of the clock: a stamp is its reading on arrival, rounded up to any resolution. */
final class ClockTimeline<T, R> extends Timeline<T, R> {

  private boolean started;
  private long present;

  /** What an element would be stamped with at present. */
  private long stamp;

  ClockTimeline(WindowSpec<?> window, StatisticState<T, R> statistic) {
    super(window, statistic, true);
  }

  @Override
  public boolean prepare(T element, long now) {
    moveTo(now);
    counts = statistic.prepare(element, stamp, horizon());
    return true;
  }

  @Override
  public boolean commit(T element) {
    return enter(element, stamp, horizon());
  }

  @Override
  public void advance(long now) {
    moveTo(now);
    expire(horizon());
  }

  @Override
  long horizon() {
    return present - window.span;
  }

  @Override
  public long untilExpiry(long now) {
    long oldest = statistic.oldestAfter(horizon());
    return fromNow(quorum == null ? oldest : Math.min(oldest, quorum.oldestAfter(horizon())), now);
  }

  @Override
  public long untilBlank(long now) {
    long newest = statistic.newestAfter(horizon());
    return newest == 0 ? 0 : fromNow(newest, now);
  }

  @Override
  public long steadyFor(long now) {
    if (window.step == 0) {
      return quorum == null ? Math.min(untilExpiry(now), window.span) - 1 : -1;
    }
    boolean sliceIsOpen = statistic.newestAfter(horizon()) == stamp - horizon();
    return sliceIsOpen && (quorum == null || quorum.isMetByNewest()) ? stamp - now : -1;
  }

  @Override
  public @Nullable Tally<T> tally() {
    return statistic.tally();
  }

  @Override
  public void save(ContentsWriter out) {
    out.whole(stamp - present);
    saveEntries(out);
  }

  @Override
  public void load(ContentsReader in, long now, long age) {
    long toSliceEnd = in.whole(0, Math.max(0, window.step - 1));
    // Slices keep the rhythm that they had, unless they have all left.
    started = age < window.emptyAfter();
    present = now - Math.min(age, window.emptyAfter());
    stamp = present + toSliceEnd;
    long savedHorizon = horizon();
    moveTo(now);
    loadEntries(in, savedHorizon, window.span + toSliceEnd);
  }

  /** A saturated span means "for ever", and needs no timer. */
  private long fromNow(long afterHorizon, long now) {
    return afterHorizon == NEVER || window.emptyAfter() == NEVER
        ? NEVER
        : afterHorizon + (present - now);
  }

  /** Time stands still while a clock runs backwards, so that stamps stay in order. */
  private void moveTo(long now) {
    if (!started) {
      started = true;
      present = now;
      stamp = window.step == 0 ? now : now + Math.floorMod(-(now % window.step), window.step);
    } else if (isAfter(now, present)) {
      present = now;
      if (isAfter(now, stamp)) {
        // Counted from the last slice, so that a clock that wraps keeps the rhythm.
        stamp = window.step == 0 ? now : now + Math.floorMod(stamp - now, window.step);
      }
    }
  }
}
