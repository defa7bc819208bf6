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
import io.github.watermarks.internal.time.PresentPeriod;
import io.github.watermarks.internal.time.WallTime;
import io.github.watermarks.internal.window.WindowSpec;
import java.time.Instant;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The elements that have arrived in the {@link PresentPeriod}. */
final class ArrivalCalendarTimeline<T, R> extends PeriodTimeline<T, R> {

  private final PeriodGrid grid;
  private final Supplier<StatisticState<T, R>> statistics;
  private final Origin origin;
  private final WallTime wall;
  private final PresentPeriod period;

  /** The wall's time at the element last prepared. */
  private Instant arrival = Instant.MIN;

  ArrivalCalendarTimeline(
      WindowSpec<? super T> calendar, Supplier<StatisticState<T, R>> statistics, Origin origin) {
    super(calendar.ofStatistic(), statistics.get(), 0);
    this.grid = requireNonNull(calendar.kind().calendar());
    this.statistics = statistics;
    this.origin = origin;
    this.wall = new WallTime(origin.clocks());
    this.period = new PresentPeriod(grid, wall, origin.clocks());
  }

  @Override
  public boolean prepare(T element, long now) {
    advance(now);
    arrival = wall.time();
    return super.prepare(element, elapsed);
  }

  @Override
  public void advance(long now) {
    WallTime.Move move = period.read();
    if (move == WallTime.Move.NONE) {
      return;
    }
    if (move == WallTime.Move.FAR_BACK || period.isOver()) {
      // A rate reaches back to the start of the flow at first, and then to that of each period.
      boolean isFirst = !period.hasBegun();
      period.enter();
      startAfresh(statistics.get());
      elapsed = 0;
      observe(isFirst ? Math.min(period.elapsedAt(origin.start()), window.span()) : 0);
    }
    super.advance(Math.min(period.elapsed(), window.span()));
  }

  @Override
  public long untilChange(long now) {
    long left = untilEmpty(now);
    return left <= 0 ? NEVER : orRefresh(left, grid.usualLength().toNanos());
  }

  @Override
  public long untilEmpty(long now) {
    return super.untilEmpty(now) == 0 || wall.hasGoneFarBack() ? 0 : period.untilEnd();
  }

  /**
   * Its elements have the time of the one that was stored last, so it lasts for that millisecond.
   */
  @Override
  public @Nullable WriteBuffer<T> openBuffer(long deadline) {
    WriteBuffer<T> buffer =
        arrival.equals(wall.time()) && counts ? super.openBuffer(deadline) : null;
    return buffer == null ? null : new WithinMillisecond<>(buffer, origin.clocks(), wall.millis());
  }

  @Override
  public void save(ContentsWriter out) {
    out.signed(wall.highest());
    out.whole(elapsed);
    out.flag(period.hasBegun());
    if (period.hasBegun()) {
      out.instant(wall.time());
      out.flag(true);
      super.save(out);
    }
  }

  /** The highest reading is also the present, and a period that has begun has seen time pass. */
  @Override
  public void load(ContentsReader in, long now, long age) {
    if (!in.isOfVersion1()) {
      wall.resumeAt(in.signed(Long.MIN_VALUE, Long.MAX_VALUE));
      elapsed = in.whole(0, window.span());
    }
    if (in.flag()) {
      Instant present = in.instant();
      boolean unused = in.flag();
      PeriodGrid.Bounds bounds = grid.around(present);
      elapsed = in.isOfVersion1() ? Math.min(bounds.nanosInto(present), window.span()) : elapsed;
      wall.resumeAt(Instants.ceilingMillis(present));
      period.resume(bounds, elapsed);
      super.load(in, now, age);
    }
    advance(now);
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
