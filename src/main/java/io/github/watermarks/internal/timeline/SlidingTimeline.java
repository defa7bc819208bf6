package io.github.watermarks.internal.timeline;

import static io.github.watermarks.internal.store.Stamps.NEVER;
import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.StatisticState;
import io.github.watermarks.internal.time.EventClock;
import io.github.watermarks.internal.time.Instants;
import io.github.watermarks.internal.time.Judgement;
import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.time.WallTime;
import io.github.watermarks.internal.window.WindowSpec;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The last span of the elements' own timestamps, each rounded up to any resolution.
 *
 * <p>Instants lie further apart than a {@code long} of nanoseconds reaches, so a stamp is relative:
 * the present moves on by the gap to each newer timestamp, but no further than evicts everything.
 */
final class SlidingTimeline<T, R> extends EventTimeline<T, R> {

  /** Before any Instant, by more than any span, so that the first element is the newest. */
  private static final long NO_SECOND = 2 * Instant.MIN.getEpochSecond();

  /** An element that is fewer stamps past the end needs no judging, unless there is a doubt. */
  private final long plainGap;

  /** The stamp of the end. */
  private long present;

  /** How far that has {@linkplain #runOn run on} past the end that timestamps give it. */
  private long ranOn;

  private long endSecond = NO_SECOND;
  private int endNano;

  // The element last prepared.
  private boolean isPlain;
  private long gap;

  SlidingTimeline(
      WindowSpec<? super T> window, Supplier<StatisticState<T, R>> statistics, Origin origin) {
    super(window, statistics, Arrivals.of(window.minCount()), origin);
    boolean judgesAll = !timestamps().limits().isEmpty() || window.inMicros() || wall != null;
    this.plainGap = judgesAll ? Long.MIN_VALUE : Math.min(window.span(), EventClock.TEN_MINUTES);
  }

  @Override
  public boolean prepare(T element, long now) {
    Instant time = timeOf(element, now);
    gap = gapFromEnd(second, nano);
    long rounding = toSliceEnd(second, nano);
    boolean isLate = gap <= -window.span() - rounding;
    if (!isPlain || isLate || gap >= plainGap || replayed != null) {
      isPlain = false;
      return judgeAndPrepare(element, time, isLate);
    }
    sift(element);
    prepareRounded(statistic, element, rounding);
    return true;
  }

  @Override
  boolean joins(Instant time) {
    return true;
  }

  @Override
  void prepareIn(StatisticState<T, R> target, T element) {
    if (target != statistic) {
      Instant end = endOfFirst();
      gap = gapBetween(end.getEpochSecond(), end.getNano(), second, nano);
    }
    prepareRounded(target, element, toSliceEnd(second, nano));
  }

  private void prepareRounded(StatisticState<T, R> target, T element, long rounding) {
    prepareEntry(target, element, exact() + rounding, horizon() - ranOn + Math.max(gap, 0));
  }

  @Override
  public boolean commit(T element) {
    if (!isPlain || ignoredLast()) {
      boolean isMark = super.commit(element);
      isPlain = judgement == Judgement.TAKEN && clock.isSettled();
      return isMark;
    }
    if (gap > 0) {
      clock.moveTo(second, nano);
    }
    moveToElement();
    return enterPrepared(element);
  }

  @Override
  void moveToElement() {
    present -= ranOn;
    ranOn = 0;
    if (gap > 0) {
      present += gap;
      gap = 0;
      endSecond = second;
      endNano = nano;
    }
  }

  @Override
  boolean enterPrepared(T element) {
    long time = present + gap;
    statistic.observe(time, horizon());
    return enter(element, time + toSliceEnd(second, nano), horizon());
  }

  @Override
  void beginAt(Instant end) {
    endSecond = end.getEpochSecond();
    endNano = end.getNano();
  }

  @Override
  void moveEndTo(Instant time) {
    long distance = gapFromEnd(time.getEpochSecond(), time.getNano());
    if (distance > 0) {
      present += distance;
      beginAt(time);
      expire(horizon());
    }
  }

  @Override
  void forgetEnd() {
    endSecond = NO_SECOND;
  }

  @Override
  public long exact() {
    return present - ranOn + gap;
  }

  @Override
  long horizon() {
    return present - window.span();
  }

  @Override
  public @Nullable Instant newest() {
    return endSecond == NO_SECOND ? null : Instant.ofEpochSecond(endSecond, endNano);
  }

  @Override
  public long untilChange(long now) {
    return wall == null ? NEVER : untilMovedBy(wall, toNextChange());
  }

  @Override
  long untilEmptyBy(WallTime time) {
    long newest = statistic.newestAfter(horizon());
    return newest == 0 ? 0 : untilMovedBy(time, newest);
  }

  /** The end may be ahead of the clock, which then first has to catch up. */
  private long untilMovedBy(WallTime time, long stamps) {
    Instant end = newest();
    return end == null || stamps == NEVER || window.inMicros()
        ? NEVER
        : time.until(Instants.plus(end, Duration.ofNanos(stamps)));
  }

  @Override
  public void runOn(long nanos) {
    long stamps = Math.min(window.inMicros() ? nanos / 1000 : nanos, window.span() + window.step());
    present += stamps - ranOn;
    ranOn = stamps;
    expire(horizon());
  }

  @Override
  public long untilRunOnChange() {
    long stamps = toNextChange();
    return window.inMicros() ? MICROSECONDS.toNanos(stamps) : stamps;
  }

  @Override
  public long spanNanos() {
    return window.inMicros() ? NEVER : window.span();
  }

  @Override
  public boolean hasLeft(Instant time, Instant later) {
    return gapBetween(
            later.getEpochSecond(), later.getNano(), time.getEpochSecond(), time.getNano())
        <= -window.span() - toSliceEnd(time.getEpochSecond(), time.getNano());
  }

  @Override
  void saveContents(ContentsWriter out) {
    saveEntries(out, horizon() - ranOn);
  }

  @Override
  void loadContents(ContentsReader in, Instant end) {
    beginAt(end);
    if (in.isOfVersion1()) {
      clock.moveTo(endSecond, endNano);
    }
    long savedHorizon = horizon();
    long reach = window.span() + toSliceEnd(endSecond, endNano);
    if (wall != null) {
      moveEndTo(wall.time());
    }
    loadEntries(in, savedHorizon, reach);
  }

  private long gapFromEnd(long epochSecond, int nanoOfSecond) {
    return gapBetween(endSecond, endNano, epochSecond, nanoOfSecond);
  }

  /** The signed distance from one time to another in stamps, up to what evicts everything. */
  private long gapBetween(long fromSecond, int fromNano, long toSecond, int toNano) {
    long stamps =
        window.inMicros()
            ? MICROSECONDS.convert(
                Duration.ofSeconds(
                    toSecond - fromSecond, 1000L * (toNano / 1000 - fromNano / 1000)))
            : Instants.nanos(toSecond - fromSecond, toNano - fromNano);
    return Math.min(stamps, window.span() + window.step());
  }

  /** The distance up to the next multiple of the resolution, counted from the epoch. */
  private long toSliceEnd(long epochSecond, int nanoOfSecond) {
    Duration resolution = window.resolution();
    return resolution == null ? 0 : toMultipleOf(resolution, epochSecond, nanoOfSecond);
  }

  private long toMultipleOf(Duration resolution, long epochSecond, int nanoOfSecond) {
    if (!window.inMicros()
        && Math.abs(epochSecond) <= Instants.SAFE_SECONDS
        && window.step() < NEVER / 2) {
      return Math.floorMod(-Instants.nanos(epochSecond, nanoOfSecond), window.step());
    }
    Duration since =
        Instants.sinceMultiple(Instant.ofEpochSecond(epochSecond, nanoOfSecond), resolution);
    Duration left = since.isZero() ? since : resolution.minus(since);
    return Math.min(
        window.inMicros()
            ? MICROSECONDS.convert(left.plusNanos(nanoOfSecond % 1000))
            : NANOSECONDS.convert(left),
        window.step());
  }
}
