package io.github.watermarks.internal.timeline;

import static io.github.watermarks.internal.store.Stamps.NEVER;

import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.StatisticState;
import io.github.watermarks.internal.time.Judgement;
import io.github.watermarks.internal.window.WindowSpec;

/**
 * The last n elements: a stamp is an element's number.
 *
 * <p>A refused element does not move a count window on, so one that clashes with all who follow
 * would never leave. Once n valid elements in a row have been refused, they have pushed it out.
 */
final class CountTimeline<T, R> extends Timeline<T, R> {

  private final int size;
  private long newest;
  private int held;
  private int clashesInARow;

  CountTimeline(WindowSpec<? super T> window, StatisticState<T, R> statistic) {
    super(
        window,
        statistic,
        window.skipsNaN() || window.sifts() ? Arrivals.of(window.minCount()) : null);
    this.size = window.size();
  }

  @Override
  public boolean prepare(T element, long now) {
    sift(element);
    if (replayed != null) {
      place(element, replayed == Outcome.AFRESH);
      return true;
    }
    try {
      place(element, false);
    } catch (RuntimeException refusal) {
      if (!statistic.comparesWithItself(element) || clashesInARow++ < size) {
        throw refusal;
      }
      place(element, true);
    }
    return true;
  }

  @Override
  public boolean commit(T element) {
    newest = proposedStamp();
    held = startsAfresh() ? 1 : held < size ? held + 1 : size;
    clashesInARow = 0;
    return enter(element, newest, newest - size);
  }

  @Override
  public long exact() {
    return proposedStamp();
  }

  @Override
  long horizon() {
    return newest - size;
  }

  @Override
  boolean hasMinCount() {
    return arrivals == null ? held >= window.minCount() : arrivals.areEnough();
  }

  @Override
  public long untilEmpty(long now) {
    return held == 0 ? 0 : NEVER;
  }

  @Override
  public void save(ContentsWriter out) {
    out.whole(held);
    saveEntries(out, horizon());
  }

  @Override
  public void load(ContentsReader in, long now, long age) {
    held = (int) in.whole(0, size);
    in.require(loadEntries(in, horizon(), size) <= held, "no more entries than elements");
  }

  private void place(T element, boolean afresh) {
    if (afresh != startsAfresh()) {
      judgement = afresh ? Judgement.AFRESH : Judgement.TAKEN;
    }
    long stamp = proposedStamp();
    prepareEntry(statistic, element, stamp, stamp - size);
  }

  private long proposedStamp() {
    return newest + 1 + (startsAfresh() ? size : 0);
  }

  private boolean startsAfresh() {
    return judgement == Judgement.AFRESH;
  }
}
