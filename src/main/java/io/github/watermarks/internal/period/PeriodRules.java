package io.github.watermarks.internal.period;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.github.watermarks.internal.log.Warning;
import io.github.watermarks.internal.plan.Plan;
import io.github.watermarks.internal.time.PeriodGrid;
import io.github.watermarks.internal.time.Timestamps;
import io.github.watermarks.internal.window.Limit;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * How a flow is cut into periods, shared by all its subscriptions.
 *
 * @param plan the statistic over one period
 * @param timestamps null if elements go by their arrival
 * @param grace null for one that follows the lateness
 * @param followsWallClock whether the window has a wall clock, even if that closes no period
 * @param unfilled null if empty periods are left out, and otherwise told of gaps too long to fill
 */
public record PeriodRules<T, R>(
    PeriodGrid grid,
    Plan<T, R> plan,
    @Nullable Timestamps<T> timestamps,
    @Nullable Duration grace,
    boolean followsWallClock,
    Closer closer,
    @Nullable Warning unfilled,
    Limit maxKeys,
    Limit maxOpen) {
  /** What closes periods, besides timestamps. */
  public enum Closer {
    NOTHING,
    WALL_CLOCK,
    SILENCE
  }

  long spanNanos() {
    return NANOSECONDS.convert(grid.usualLength());
  }

  Instant timeOf(T element) {
    return requireNonNull(timestamps).of(element);
  }
}
