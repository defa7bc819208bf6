package io.github.watermarks.internal.timeline;

import io.github.watermarks.internal.statistic.StatisticState;
import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.window.WindowKind;
import io.github.watermarks.internal.window.WindowSpec;
import java.util.function.Supplier;

/** The one place that knows which timeline runs which kind of window. */
public final class Timelines {
  private Timelines() {}

  /** Runs empty statistics over a window: one, or a new one whenever it starts afresh. */
  public static <T, R> WindowState<T, R> open(
      WindowSpec<? super T> window, Supplier<StatisticState<T, R>> statistics, Origin origin) {
    WindowKind<? super T> kind = window.kind();
    return switch (kind.shape()) {
      case ALL -> new EndlessTimeline<>(window, statistics.get());
      case COUNT -> new CountTimeline<>(window, statistics.get());
      case TIME ->
          new ClockTimeline<>(window, statistics.get(), Arrivals.of(window.minCount()), origin);
      case HOLDING -> new HoldingTimeline<>(window, statistics.get(), origin);
      case EVENT_TIME -> new SlidingTimeline<>(window, statistics, origin);
      case CALENDAR ->
          kind.timestamps() == null
              ? new ArrivalCalendarTimeline<>(window, statistics, origin)
              : new CalendarTimeline<>(window, statistics, origin);
      case PERIOD -> {
        PeriodTimeline<T, R> period =
            new PeriodTimeline<>(window, statistics.get(), origin.start());
        period.observe(0);
        yield period;
      }
    };
  }
}
