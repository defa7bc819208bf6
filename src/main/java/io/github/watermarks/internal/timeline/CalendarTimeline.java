package io.github.watermarks.internal.timeline;

import static io.github.watermarks.internal.store.Stamps.NEVER;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.StatisticState;
import io.github.watermarks.internal.statistic.WriteBuffer;
import io.github.watermarks.internal.time.Clocks;
import io.github.watermarks.internal.time.EventClock;
import io.github.watermarks.internal.time.HostClock;
import io.github.watermarks.internal.time.Instants;
import io.github.watermarks.internal.time.Judgement;
import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.time.PeriodGrid;
import io.github.watermarks.internal.time.Reach;
import io.github.watermarks.internal.time.Timestamps;
import io.github.watermarks.internal.window.WindowKind;
import io.github.watermarks.internal.window.WindowSpec;
import java.time.Instant;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One period, which starts afresh whenever the <em>present</em> enters another. That is the latest
 * of the timestamps and the wall clock's readings, as far as the window goes by them.
 */
final class CalendarTimeline<T, R> extends PeriodTimeline<T, R> implements Reach {
  private final WindowKind<? super T> kind;
  private final PeriodGrid grid;
  private final Supplier<StatisticState<T, R>> statistics;
  private final Origin origin;

  /** Null if elements go by their arrival. */
  private final @Nullable EventClock clock;

  private PeriodGrid.@Nullable Bounds bounds;
  private Instant present = Instant.MIN;

  // Readings of the wall clock, in milliseconds.
  private long wall = Long.MIN_VALUE;
  private long highest = Long.MIN_VALUE;

  /** By arrival, when the period began on the monotonic clock, which no step disturbs. */
  private long began;

  /**
   * Whether it has seen time pass, so that a rate reaches back to the start of each later period.
   */
  private boolean hasWatched;

  /**
   * How far it has {@linkplain #runOn run on}. Past the end of its period it only hides its
   * contents.
   */
  private long ranOn;

  // The element last prepared. It has a successor if it is the first of a period.
  private Instant time = Instant.MIN;
  private @Nullable StatisticState<T, R> successor;

  CalendarTimeline(
      WindowSpec<? super T> calendar, Supplier<StatisticState<T, R>> statistics, Origin origin) {
    super(calendar.ofStatistic(), statistics.get(), 0);
    this.kind = calendar.kind();
    this.grid = requireNonNull(kind.grid());
    this.statistics = statistics;
    this.origin = origin;
    this.clock = kind.timestamps() == null ? null : new EventClock();
  }

  @Override
  public boolean prepare(T element, long now) {
    advance(now);
    if (clock == null) {
      time = present;
      return super.prepare(element, elapsed);
    }
    time = timestamps().of(element);
    successor = null;
    judgement = judge(clock);
    if (judgement.ignores()) {
      return false;
    }
    if (judgement == Judgement.TAKEN && bounds != null && bounds.includes(time)) {
      return super.prepare(element, offsetIn(bounds, time));
    }
    StatisticState<T, R> empty = statistics.get();
    prepareIn(empty, element, offsetIn(grid.around(time), time));
    successor = empty;
    return true;
  }

  private Judgement judge(EventClock events) {
    boolean isLate = bounds != null && time.isBefore(bounds.start());
    if (replayed != null) {
      return replayed.judgementOf(isLate);
    }
    return isLate && kind.followsClock() && hasLeft(time, wallClock())
        ? Judgement.EXPIRED
        : events.judge(time, isLate, this);
  }

  @Override
  public void moveToPrepared() {
    if (clock == null || judgement.ignores()) {
      return;
    }
    ranOn = 0;
    if (successor != null) {
      hasWatched &= judgement == Judgement.TAKEN;
      enterPeriod(successor, kind.followsClock() ? Instants.latest(time, wallClock()) : time);
      successor = null;
    }
    moveTo(time);
  }

  @Override
  public boolean commit(T element) {
    if (clock != null) {
      clock.follow(time, judgement, this);
      if (judgement.ignores()) {
        return false;
      }
      moveToPrepared();
      observe(offsetIn(requireNonNull(bounds), time));
      hasWatched = true;
    }
    return super.commit(element);
  }

  @Override
  public void advance(long now) {
    long reading = kind.followsClock() ? origin.clocks().wallMillis() : wall;
    if (reading != wall) {
      followWallClock(reading);
    }
  }

  private void followWallClock(long reading) {
    wall = reading;
    boolean isFarBack = HostClock.isFarBack(highest, wall);
    highest = isFarBack ? wall : Math.max(highest, wall);
    long moment = clock == null ? origin.clocks().momentOf(wall) : 0;
    Instant instant = Instant.ofEpochMilli(wall);
    if (isFarBack && clock != null) {
      clock.clear();
      hasWatched = false;
    }
    if (isFarBack || bounds == null || (instant.isAfter(present) && !bounds.includes(instant))) {
      enterPeriod(statistics.get(), instant);
    }
    moveTo(instant);
    if (clock == null) {
      super.advance(Math.min(moment - began, window.span()));
    }
  }

  private void enterPeriod(StatisticState<T, R> empty, Instant instant) {
    startAfresh(empty);
    bounds = grid.around(instant);
    present = instant;
    elapsed = clock == null ? 0 : offsetIn(bounds, instant);
    began = clock == null ? origin.clocks().momentOf(bounds.start()) : 0;
    if (hasWatched || clock == null) {
      observe(hasWatched ? 0 : Math.min(Math.max(0, origin.start() - began), window.span()));
      hasWatched = true;
    }
  }

  /** For a time in the period, or before it. */
  private void moveTo(Instant instant) {
    if (instant.isAfter(present)) {
      present = instant;
      if (clock != null) {
        super.advance(offsetIn(requireNonNull(bounds), instant));
      }
    }
  }

  private long offsetIn(PeriodGrid.Bounds period, Instant instant) {
    return Math.min(period.nanosInto(instant), window.span());
  }

  @Override
  public long untilChange(long now) {
    long left = untilEmpty(now);
    if (left <= 0 || !kind.followsClock()) {
      return NEVER;
    }
    return withRefreshes(left);
  }

  @Override
  public long untilEmpty(long now) {
    if (bounds == null || !kind.followsClock()) {
      return bounds == null ? 0 : NEVER;
    }
    long reading = origin.clocks().wallMillis();
    return super.untilEmpty(now) == 0 || HostClock.isFarBack(highest, reading)
        ? 0
        : Instants.untilWallClock(reading, bounds.end());
  }

  /**
   * Its elements have the time of the one that was stored last, so it lasts for that millisecond.
   */
  @Override
  public @Nullable WriteBuffer<T> openBuffer(long deadline) {
    boolean justStored = clock == null && time.equals(present) && counts;
    WriteBuffer<T> buffer = justStored ? super.openBuffer(deadline) : null;
    return buffer == null ? null : new WithinMillisecond<>(buffer, origin.clocks(), wall);
  }

  @Override
  public @Nullable Instant newest() {
    return bounds == null || clock == null ? null : present;
  }

  @Override
  public @Nullable EventClock eventClock() {
    return kind.followsClock() ? null : clock;
  }

  @Override
  public Reach reach() {
    return this;
  }

  @Override
  public Instant preparedTime() {
    return time;
  }

  @Override
  public void runOn(long nanos) {
    ranOn = nanos;
  }

  @Override
  public long untilRunOnChange() {
    return isEmpty() ? NEVER : withRefreshes(untilEndOfPeriod());
  }

  @Override
  public long end() {
    return ranOn == 0 ? elapsed : elapsed + Math.min(ranOn, window.span() - elapsed);
  }

  @Override
  public boolean isEmpty() {
    return super.isEmpty() || hasRunOut();
  }

  @Override
  boolean hasMinCount() {
    return super.hasMinCount() && !hasRunOut();
  }

  private boolean hasRunOut() {
    return ranOn > 0 && untilEndOfPeriod() <= 0;
  }

  private long untilEndOfPeriod() {
    return bounds == null || bounds.end().equals(Instant.MAX)
        ? NEVER
        : Instants.nanosBetween(present, bounds.end()) - ranOn;
  }

  private long withRefreshes(long nanos) {
    return statistic.drifts(horizon())
        ? Math.min(nanos, spanNanos() / WindowKind.REFRESHES)
        : nanos;
  }

  @Override
  public boolean isTooFarAhead() {
    return newest() != null && EventClock.isPastLimit(present, this);
  }

  @Override
  public Timestamps<? super T> timestamps() {
    return requireNonNull(kind.timestamps());
  }

  @Override
  public long spanNanos() {
    return grid.usualLength().toNanos();
  }

  @Override
  public boolean hasLeft(Instant instant, Instant later) {
    return kind.isOver(instant, later);
  }

  @Override
  public Instant wallClock() {
    return kind.followsClock() ? Instant.ofEpochMilli(highest) : Instant.now();
  }

  @Override
  public void save(ContentsWriter out) {
    if (clock != null) {
      clock.save(out);
    }
    if (kind.followsClock()) {
      out.signed(highest);
    }
    if (clock == null) {
      out.whole(elapsed);
    }
    out.flag(bounds != null);
    if (bounds != null) {
      out.instant(present);
      out.flag(hasWatched);
      super.save(out);
    }
  }

  @Override
  public void load(ContentsReader in, long now, long age) {
    if (!in.isOfVersion1()) {
      loadClocks(in);
    }
    if (in.flag()) {
      present = in.instant();
      bounds = grid.around(present);
      hasWatched = in.flag() || clock == null;
      if (clock != null || in.isOfVersion1()) {
        elapsed = offsetIn(bounds, present);
      }
      if (clock == null) {
        resumeByArrival();
      } else if (in.isOfVersion1() && hasWatched) {
        clock.moveTo(present.getEpochSecond(), present.getNano());
      }
      super.load(in, now, age);
    }
    advance(now);
  }

  private void loadClocks(ContentsReader in) {
    if (clock != null) {
      clock.load(in);
    }
    if (kind.followsClock()) {
      highest = in.signed(Long.MIN_VALUE, Long.MAX_VALUE);
    }
    if (clock == null) {
      elapsed = in.whole(0, window.span());
    }
  }

  private void resumeByArrival() {
    long reading = origin.clocks().wallMillis();
    long away = Instants.nanosBetween(present, Instant.ofEpochMilli(reading));
    highest = reading - NANOSECONDS.toMillis(away);
    began = origin.clocks().momentOf(reading) - elapsed - Math.max(0, away);
  }

  /** The wall clock may be set at any time, so no deadline on the monotonic one would do. */
  private record WithinMillisecond<T>(WriteBuffer<T> buffer, Clocks clocks, long millis)
      implements WriteBuffer<T> {
    @Override
    public long deadline() {
      return buffer.deadline();
    }

    @Override
    public boolean prepare(T element) {
      return clocks.wallMillis() == millis && buffer.prepare(element);
    }

    @Override
    public void commit(T element, long now) {
      buffer.commit(element, now);
    }

    @Override
    public void drain() {
      buffer.drain();
    }
  }
}
