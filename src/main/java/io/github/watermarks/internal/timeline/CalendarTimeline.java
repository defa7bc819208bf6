package io.github.watermarks.internal.timeline;

import static io.github.watermarks.internal.store.Stamps.NEVER;
import static java.util.Objects.requireNonNull;

import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.StatisticState;
import io.github.watermarks.internal.statistic.WriteBuffer;
import io.github.watermarks.internal.time.Clocks;
import io.github.watermarks.internal.time.Instants;
import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.time.PeriodGrid;
import io.github.watermarks.internal.time.Timestamps;
import io.github.watermarks.internal.window.WindowKind;
import io.github.watermarks.internal.window.WindowSpec;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The current period of a calendar. Each period is a new {@link PeriodTimeline} with an empty
 * statistic. The <em>present</em> is the latest of the timestamps and the wall clock's readings, as
 * far as the window goes by them, and never moves back.
 */
final class CalendarTimeline<T, R> implements WindowState<T, R>, TermState<T> {
  private record Period<T, R>(PeriodGrid.Bounds bounds, PeriodTimeline<T, R> contents) {}

  private final WindowKind<? super T> kind;
  private final PeriodGrid grid;
  private final WindowSpec<? super T> overPeriod;
  private final Supplier<StatisticState<T, R>> statistics;
  private final Origin origin;

  private @Nullable Period<T, R> current;
  private Instant present = Instant.MIN;
  private long lastWallMillis = Long.MIN_VALUE;

  /** Whether an element has come, so that event time has been watched ever since. */
  private boolean begun;

  private @Nullable UnaryOperator<Object> copier;

  // The element last prepared. It has no period if it is ignored.
  private @Nullable Period<T, R> target;
  private Instant time = Instant.MIN;

  CalendarTimeline(
      WindowKind<? super T> kind,
      WindowSpec<? super T> overPeriod,
      Supplier<StatisticState<T, R>> statistics,
      Origin origin) {
    this.kind = kind;
    this.grid = requireNonNull(kind.grid());
    this.overPeriod = overPeriod;
    this.statistics = statistics;
    this.origin = origin;
  }

  @Override
  public boolean prepare(T element, long now) {
    advance(now);
    Timestamps<? super T> timestamps = kind.timestamps();
    time = timestamps == null ? present : timestamps.of(element);
    Period<T, R> period =
        timestamps != null && timestamps.isTooFarAhead(time) ? null : periodOf(time, now);
    target = period;
    if (period != null) {
      period.contents().prepare(element, nanosInto(period, time));
    }
    return period != null;
  }

  @Override
  public void moveToPrepared() {
    if (target != null) {
      moveTo(target, time);
    }
  }

  @Override
  public boolean commit(T element) {
    Period<T, R> period = target;
    if (period == null) {
      return false;
    }
    moveTo(period, time);
    if (kind.timestamps() != null) {
      period.contents().observe(nanosInto(period, time));
      begun = true;
    }
    return period.contents().commit(element);
  }

  @Override
  public void advance(long now) {
    long millis = kind.followsClock() ? origin.clocks().wallMillis() : lastWallMillis;
    if (millis != lastWallMillis) {
      lastWallMillis = millis;
      Instant wall = Instant.ofEpochMilli(millis);
      if (wall.isAfter(present)) {
        moveTo(requireNonNull(periodOf(wall, now)), wall);
      }
    }
  }

  @Override
  public @Nullable R result() {
    return current == null ? null : current.contents().result();
  }

  @Override
  public long untilChange(long now) {
    if (current == null || !kind.followsClock() || isEmpty()) {
      return NEVER;
    }
    long refresh = grid.usualLength().toNanos() / WindowKind.REFRESHES;
    return Math.min(untilEmpty(now), current.contents().drifts() ? refresh : NEVER);
  }

  @Override
  public long untilEmpty(long now) {
    if (current == null || !kind.followsClock()) {
      return current == null ? 0 : NEVER;
    }
    return isEmpty()
        ? 0
        : Instants.untilWallClock(origin.clocks().wallMillis(), current.bounds().end());
  }

  /**
   * Its elements have the time of the one that was stored last, so it lasts for that millisecond.
   */
  @Override
  public @Nullable WriteBuffer<T> openBuffer(long deadline) {
    boolean justStored =
        kind.timestamps() == null
            && time.equals(present)
            && current != null
            && current.contents().counts;
    WriteBuffer<T> buffer =
        justStored ? requireNonNull(current).contents().openBuffer(deadline) : null;
    return buffer == null ? null : new WithinMillisecond<>(buffer, origin.clocks(), lastWallMillis);
  }

  @Override
  public List<TermState<T>> terms() {
    return List.of(this);
  }

  @Override
  public Outcome outcome() {
    return target == null ? Outcome.IGNORED : target.contents().outcome();
  }

  @Override
  public void ignore() {
    target = null;
  }

  @Override
  public void replay(T element, Outcome outcome) {
    time = requireNonNull(kind.timestamps()).of(element);
    Period<T, R> period = outcome == Outcome.IGNORED ? null : periodOf(time, 0);
    target = period;
    if (period != null) {
      period.contents().prepareAgain(element, outcome, nanosInto(period, time));
      commit(element);
    }
  }

  @Override
  public @Nullable Consumer<? super T> listener() {
    Timestamps<? super T> timestamps = kind.timestamps();
    return target == null && timestamps != null ? timestamps.onIgnored() : null;
  }

  @Override
  public @Nullable Instant newest() {
    return current == null || kind.timestamps() == null ? null : present;
  }

  @Override
  public boolean isTooFarAhead() {
    Timestamps<? super T> timestamps = kind.timestamps();
    return current != null && timestamps != null && timestamps.isTooFarAhead(present);
  }

  @Override
  public void copyResultsWith(UnaryOperator<Object> copier) {
    this.copier = copier;
    if (current != null) {
      current.contents().copyResultsWith(copier);
    }
  }

  @Override
  public void save(ContentsWriter out) {
    out.whole(current == null ? 0 : 1);
    if (current != null) {
      out.signed(present.getEpochSecond());
      out.whole(present.getNano());
      out.whole(begun ? 1 : 0);
      current.contents().save(out);
    }
  }

  @Override
  public void load(ContentsReader in, long now, long age) {
    if (in.whole(0, 1) == 1) {
      Instant saved =
          Instant.ofEpochSecond(
              in.signed(Instant.MIN.getEpochSecond(), Instant.MAX.getEpochSecond()),
              in.whole(0, 999_999_999));
      begun = in.whole(0, 1) == 1;
      Period<T, R> period = open(saved, now);
      moveTo(period, saved);
      period.contents().load(in, now, age);
    }
    advance(now);
  }

  private boolean isEmpty() {
    return current == null || current.contents().untilEmpty(0) == 0;
  }

  /** The current period or a later one, or null for a time before those. */
  private @Nullable Period<T, R> periodOf(Instant instant, long now) {
    if (current != null && current.bounds().includes(instant)) {
      return current;
    }
    return current != null && instant.isBefore(present) ? null : open(instant, now);
  }

  /** A rate reaches back to the start of the period, as far as the window was there to see it. */
  private Period<T, R> open(Instant instant, long now) {
    Period<T, R> period =
        new Period<>(grid.around(instant), new PeriodTimeline<>(overPeriod, statistics.get(), 0));
    if (kind.timestamps() == null) {
      period
          .contents()
          .observe(Math.max(0, nanosInto(period, instant) - Math.max(0, now - origin.start())));
    } else if (begun) {
      period.contents().observe(0);
    }
    if (copier != null) {
      period.contents().copyResultsWith(copier);
    }
    return period;
  }

  @SuppressWarnings("ReferenceEquality") // the open period itself, and not one like it
  private void moveTo(Period<T, R> period, Instant instant) {
    if (period != current || instant.isAfter(present)) {
      current = period;
      present = instant;
      period.contents().advance(nanosInto(period, instant));
    }
  }

  private long nanosInto(Period<T, R> period, Instant instant) {
    Instant start = period.bounds().start();
    long seconds =
        Math.min(instant.getEpochSecond() - start.getEpochSecond(), WindowSpec.SAFE_SECONDS);
    return Math.min(
        seconds * 1_000_000_000 + (instant.getNano() - start.getNano()), overPeriod.span());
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
