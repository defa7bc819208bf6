package io.github.watermarks.internal.timeline;

import io.github.watermarks.internal.statistic.StatisticState;
import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.time.Timestamps;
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
    Timestamps<? super T> timestamps = kind.timestamps();
    if (kind.calendar() != null) {
      return new CalendarTimeline<>(window, statistics, origin);
    }
    if (timestamps != null) {
      return kind.followsClock()
          ? new EndingNowTimeline<>(window, timestamps, statistics, origin)
          : new EventTimeline<>(window, timestamps, statistics);
    }
    if (kind.followsClock()) {
      return kind.holdsLatest()
          ? new HoldingTimeline<>(window, statistics.get(), origin)
          : new ClockTimeline<>(window, statistics.get(), Arrivals.of(window.minCount()), origin);
    }
    if (kind.span() != null) {
      PeriodTimeline<T, R> period = new PeriodTimeline<>(window, statistics.get(), origin.start());
      period.observe(0);
      return period;
    }
    return kind.expires()
        ? new CountTimeline<>(window, statistics.get())
        : new EndlessTimeline<>(window, statistics.get());
  }
}
