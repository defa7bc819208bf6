package io.github.watermarks.internal.timeline;

import static io.github.watermarks.internal.store.Stamps.NEVER;
import static java.util.Objects.requireNonNull;

import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.StatisticState;
import io.github.watermarks.internal.time.Instants;
import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.time.PeriodGrid;
import io.github.watermarks.internal.time.WallTime;
import io.github.watermarks.internal.window.Storage;
import io.github.watermarks.internal.window.WindowKind;
import io.github.watermarks.internal.window.WindowSpec;
import java.time.Instant;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The elements of the period that the window ends in, by their timestamps. */
final class CalendarTimeline<T, R> extends EventTimeline<T, R> {

  private final WindowKind<? super T> kind;
  private final PeriodGrid grid;

  private PeriodGrid.@Nullable Bounds bounds;
  private Instant present = Instant.MIN;

  /** How many elements count. */
  private long held;

  /**
   * Whether it has seen time pass, so that a rate reaches back to the start of each later period.
   */
  private boolean hasWatched;

  /**
   * How far it has {@linkplain #runOn run on}. Past the end of its period it only hides its
   * contents.
   */
  private long ranOn;

  /** The time of the element last prepared, from the start of its period. */
  private long sinceStart;

  CalendarTimeline(
      WindowSpec<? super T> calendar, Supplier<StatisticState<T, R>> statistics, Origin origin) {
    super(calendar, statistics, null, origin);
    this.kind = calendar.kind();
    this.grid = requireNonNull(kind.calendar());
  }

  @Override
  public boolean prepare(T element, long now) {
    Instant time = timeOf(element, now);
    return judgeAndPrepare(element, time, bounds != null && time.isBefore(bounds.start()));
  }

  @Override
  boolean joins(Instant time) {
    return bounds != null && bounds.includes(time);
  }

  @Override
  void prepareIn(StatisticState<T, R> target, T element) {
    Instant time = preparedTime();
    sinceStart = offsetIn(target == statistic ? bounds : grid.around(time), time);
    prepareEntry(target, element, Storage.FIRST_STAMP + sinceStart, horizon());
  }

  @Override
  void moveToElement() {
    ranOn = 0;
    present = Instants.latest(present, preparedTime());
  }

  @Override
  boolean enterPrepared(T element) {
    statistic.observe(sinceStart, horizon());
    hasWatched = true;
    held += counts ? 1 : 0;
    return enter(element, Storage.FIRST_STAMP + sinceStart, horizon());
  }

  @Override
  void beginAt(Instant end) {
    bounds = grid.around(end);
    present = end;
    held = 0;
    if (hasWatched) {
      statistic.observe(0, horizon());
    }
  }

  @Override
  void moveEndTo(Instant time) {
    if (bounds == null || (time.isAfter(present) && !joins(time))) {
      empty();
      beginAt(time);
    }
    present = Instants.latest(present, time);
  }

  @Override
  void forgetEnd() {
    bounds = null;
    hasWatched = false;
  }

  @Override
  public long exact() {
    return sinceStart;
  }

  @Override
  long horizon() {
    return 0;
  }

  @Override
  public long end() {
    long elapsed = offsetIn(bounds, present);
    return elapsed + Math.min(ranOn, window.span() - elapsed);
  }

  private long offsetIn(PeriodGrid.@Nullable Bounds period, Instant time) {
    return period == null ? 0 : Math.min(period.nanosInto(time), window.span());
  }

  @Override
  public @Nullable Instant newest() {
    return bounds == null ? null : present;
  }

  @Override
  public long untilChange(long now) {
    long left = wall == null ? 0 : untilEmpty(now);
    return left <= 0 ? NEVER : orRefresh(left, spanNanos());
  }

  @Override
  long untilEmptyBy(WallTime time) {
    return held == 0 ? 0 : time.until(requireNonNull(bounds).end());
  }

  @Override
  public void runOn(long nanos) {
    ranOn = nanos;
  }

  @Override
  public long untilRunOnChange() {
    return isEmpty() ? NEVER : orRefresh(untilEndOfPeriod(), spanNanos());
  }

  @Override
  public boolean isEmpty() {
    return super.isEmpty() || hasRunOut();
  }

  @Override
  boolean hasMinCount() {
    return held >= window.minCount() && !hasRunOut();
  }

  private boolean hasRunOut() {
    return ranOn > 0 && untilEndOfPeriod() <= 0;
  }

  private long untilEndOfPeriod() {
    return bounds == null || bounds.end().equals(Instant.MAX)
        ? NEVER
        : Instants.nanosBetween(present, bounds.end()) - ranOn;
  }

  @Override
  public long spanNanos() {
    return grid.usualLength().toNanos();
  }

  @Override
  public boolean hasLeft(Instant time, Instant later) {
    return kind.isOver(time, later);
  }

  @Override
  void saveContents(ContentsWriter out) {
    out.flag(hasWatched);
    out.whole(held);
    saveEntries(out, horizon());
  }

  @Override
  void loadContents(ContentsReader in, Instant end) {
    beginAt(end);
    hasWatched = in.flag();
    if (in.isOfVersion1() && hasWatched) {
      clock.moveTo(end.getEpochSecond(), end.getNano());
    }
    held =
        Math.max(in.whole(0, NEVER / 2), loadEntries(in, 0, Storage.FIRST_STAMP + window.span()));
  }
}
