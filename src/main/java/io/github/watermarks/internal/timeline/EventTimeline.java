package io.github.watermarks.internal.timeline;

import static io.github.watermarks.internal.store.Stamps.NEVER;
import static java.util.concurrent.TimeUnit.MICROSECONDS;

import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.StatisticState;
import io.github.watermarks.internal.time.EventClock;
import io.github.watermarks.internal.time.Instants;
import io.github.watermarks.internal.time.Judgement;
import io.github.watermarks.internal.time.Reach;
import io.github.watermarks.internal.time.Timestamps;
import io.github.watermarks.internal.window.WindowSpec;
import java.math.BigInteger;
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
class EventTimeline<T, R> extends Timeline<T, R> implements Reach {
  private static final BigInteger THOUSAND = BigInteger.valueOf(1000);

  /** Before any Instant, by more than any span, so that the first element is the newest. */
  private static final long NO_SECOND = 2 * Instant.MIN.getEpochSecond();

  final EventClock clock = new EventClock();
  private final Timestamps<? super T> timestamps;
  private final Supplier<StatisticState<T, R>> statistics;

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
  private long second;
  private int nano;
  private long gap;
  private @Nullable StatisticState<T, R> successor;

  EventTimeline(
      WindowSpec<? super T> window,
      Timestamps<? super T> timestamps,
      Supplier<StatisticState<T, R>> statistics) {
    super(window, statistics.get(), Arrivals.of(window.minCount()));
    this.timestamps = timestamps;
    this.statistics = statistics;
    boolean judgesAll =
        !timestamps.limits().isEmpty() || window.inMicros() || window.kind().followsClock();
    this.plainGap = judgesAll ? Long.MIN_VALUE : Math.min(window.span(), EventClock.TEN_MINUTES);
  }

  @Override
  public boolean prepare(T element, long now) {
    Instant time = timestamps.of(element);
    second = time.getEpochSecond();
    nano = time.getNano();
    gap = gapFromEnd(second, nano);
    long rounding = toSliceEnd(second, nano);
    boolean isLate = gap <= -window.span() - rounding;
    if (!isPlain || isLate || gap >= plainGap || replayed != null) {
      return prepareInDoubt(element, time, isLate, rounding);
    }
    sift(element);
    prepareTaken(element, rounding);
    return true;
  }

  private boolean prepareInDoubt(T element, Instant time, boolean isLate, long rounding) {
    isPlain = false;
    successor = null;
    if (replayed != null) {
      judgement = replayed.judgementOf(isLate);
    } else {
      judgement = isLate && hasExpired(time) ? Judgement.EXPIRED : clock.judge(time, isLate, this);
    }
    if (judgement.ignores()) {
      return false;
    }
    sift(element);
    if (judgement == Judgement.TAKEN) {
      prepareTaken(element, rounding);
    } else {
      Instant end = endOfFirst(time);
      StatisticState<T, R> empty = statistics.get();
      gap = gapBetween(end.getEpochSecond(), end.getNano(), second, nano);
      prepareEntryIn(empty, element, exact() + rounding, horizon() - ranOn);
      successor = empty;
    }
    return true;
  }

  private void prepareTaken(T element, long rounding) {
    prepareEntry(element, exact() + rounding, horizon() - ranOn + Math.max(gap, 0));
  }

  @Override
  public boolean commit(T element) {
    if (!isPlain || ignoredLast()) {
      return commitInDoubt(element);
    }
    if (gap > 0) {
      clock.moveTo(second, nano);
    }
    return enterPrepared(element);
  }

  private boolean commitInDoubt(T element) {
    clock.follow(Instant.ofEpochSecond(second, nano), judgement, this);
    isPlain = judgement == Judgement.TAKEN && clock.isSettled();
    if (judgement.ignores()) {
      return false;
    }
    replaceIfAfresh();
    return enterPrepared(element);
  }

  private boolean enterPrepared(T element) {
    long time = moveToElement();
    statistic.observe(time, horizon());
    return enter(element, time + toSliceEnd(second, nano), horizon());
  }

  @Override
  public final void moveToPrepared() {
    if (!judgement.ignores()) {
      replaceIfAfresh();
      moveToElement();
      expire(horizon());
    }
  }

  /** Returns the element's time as a stamp. A second call changes nothing. */
  private long moveToElement() {
    present -= ranOn;
    ranOn = 0;
    if (gap > 0) {
      present += gap;
      gap = 0;
      endSecond = second;
      endNano = nano;
    }
    return present + gap;
  }

  private void replaceIfAfresh() {
    if (successor != null) {
      startAfresh(successor);
      successor = null;
      setEnd(endOfFirst(Instant.ofEpochSecond(second, nano)));
    }
  }

  /** Whether a late element is outside by something that no timestamp overrules. */
  boolean hasExpired(Instant time) {
    return false;
  }

  /** Where a window ends that has just this one timestamp. */
  Instant endOfFirst(Instant time) {
    return time;
  }

  /** Moves the end to a time, unless it is later already. */
  final void moveEndTo(Instant time) {
    long distance = gapFromEnd(time.getEpochSecond(), time.getNano());
    if (distance > 0) {
      present += distance;
      setEnd(time);
      expire(horizon());
    }
  }

  /** Empties the window, and forgets its time. */
  final void clear() {
    startAfresh(statistics.get());
    clock.clear();
    endSecond = NO_SECOND;
    isPlain = false;
  }

  @Override
  public final long exact() {
    return present - ranOn + gap;
  }

  @Override
  long horizon() {
    return present - window.span();
  }

  @Override
  public long untilEmpty(long now) {
    return endSecond == NO_SECOND ? 0 : NEVER;
  }

  @Override
  public final @Nullable Instant newest() {
    return endSecond == NO_SECOND ? null : Instant.ofEpochSecond(endSecond, endNano);
  }

  @Override
  public @Nullable EventClock eventClock() {
    return window.kind().followsClock() ? null : clock;
  }

  @Override
  public final Reach reach() {
    return this;
  }

  @Override
  public final Instant preparedTime() {
    return Instant.ofEpochSecond(second, nano);
  }

  @Override
  public final void runOn(long nanos) {
    long stamps = Math.min(window.inMicros() ? nanos / 1000 : nanos, window.span() + window.step());
    present += stamps - ranOn;
    ranOn = stamps;
    expire(horizon());
  }

  @Override
  public final long untilRunOnChange() {
    long stamps = toNextChange();
    return window.inMicros() ? MICROSECONDS.toNanos(stamps) : stamps;
  }

  @Override
  public final boolean isTooFarAhead() {
    Instant end = newest();
    return end != null && EventClock.isPastLimit(end, this);
  }

  @Override
  public final long spanNanos() {
    return window.inMicros() ? NEVER : window.span();
  }

  @Override
  public final boolean hasLeft(Instant time, Instant later) {
    return gapBetween(
            later.getEpochSecond(), later.getNano(), time.getEpochSecond(), time.getNano())
        <= -window.span() - toSliceEnd(time.getEpochSecond(), time.getNano());
  }

  @Override
  public Instant wallClock() {
    return Instant.now();
  }

  @Override
  public final void save(ContentsWriter out) {
    saveClocks(out);
    Instant end = newest();
    out.flag(end != null);
    if (end != null) {
      out.instant(end);
      saveEntries(out, horizon() - ranOn);
    }
  }

  void saveClocks(ContentsWriter out) {
    clock.save(out);
  }

  void loadClocks(ContentsReader in) {
    clock.load(in);
  }

  @Override
  public final void load(ContentsReader in, long now, long age) {
    if (!in.isOfVersion1()) {
      loadClocks(in);
    }
    if (in.flag()) {
      setEnd(in.instant());
      if (in.isOfVersion1()) {
        clock.moveTo(endSecond, endNano);
      }
      long savedHorizon = horizon();
      long reach = window.span() + toSliceEnd(endSecond, endNano);
      moveOnForLoad();
      loadEntries(in, savedHorizon, reach);
    }
    advance(now);
  }

  /**
   * Moves the end on before the entries are read, so that those which have expired need no room.
   */
  void moveOnForLoad() {}

  private void setEnd(Instant time) {
    endSecond = time.getEpochSecond();
    endNano = time.getNano();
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
    BigInteger nanos =
        Instants.toNanos(epochSecond, nanoOfSecond)
            .negate()
            .mod(Instants.toNanos(resolution.toSeconds(), resolution.toNanosPart()));
    BigInteger stamps =
        window.inMicros()
            ? nanos.add(BigInteger.valueOf(nanoOfSecond % 1000)).divide(THOUSAND)
            : nanos;
    return stamps.min(BigInteger.valueOf(window.step())).longValue();
  }
}
