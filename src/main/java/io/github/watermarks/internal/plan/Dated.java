package io.github.watermarks.internal.plan;

import io.github.watermarks.internal.timeline.WindowState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statistic with no timestamps, beside an event-time window that only keeps the time. */
final class Dated<T, R> extends Composite<T, R> {

  private final WindowState<T, R> statistic;

  Dated(WindowState<T, R> statistic, WindowState<T, ?> timekeeper) {
    super(List.of(statistic, timekeeper));
    this.statistic = statistic;
  }

  @Override
  public @Nullable R result(boolean orZero) {
    return statistic.result(orZero);
  }
}
