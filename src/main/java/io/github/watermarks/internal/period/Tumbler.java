package io.github.watermarks.internal.period;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.internal.time.Clocks;
import io.github.watermarks.internal.timed.Notices;
import io.github.watermarks.internal.timed.TimedState;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The periods of one subscription, and the clock that closes them. */
public final class Tumbler<T, K, R, V> implements TimedState<T, V> {
  private final PeriodRules<T> rules;
  private final Periods<K, T, R> periods;
  private final Function<ClosedWindow<K, R>, @Nullable V> results;
  private final Clocks clocks;
  private final PeriodClock periodClock;
  private final Notices notices;

  /** The closing that {@link #deadline} is for, or null if that is out of date. */
  private @Nullable Instant aimedAt;

  private long deadline = NO_DEADLINE;
  private @Nullable V next;

  public Tumbler(
      PeriodRules<T> rules,
      Periods<K, T, R> periods,
      Function<ClosedWindow<K, R>, @Nullable V> results,
      Clocks clocks,
      Notices notices) {
    this.rules = rules;
    this.periods = periods;
    this.results = results;
    this.clocks = clocks;
    this.notices = notices;
    this.periodClock = rules.clockOf(periods, clocks);
  }

  @Override
  public boolean accept(T element) {
    if (periodClock.beforeElement()) {
      aimedAt = null;
    }
    if (!periods.add(element)) {
      notices.add(List.of(rules::tellIgnored), element);
    } else if (periodClock.afterElement()) {
      aimedAt = null;
    }
    return false;
  }

  @Override
  public boolean advance() {
    periodClock.follow();
    aimedAt = null;
    return false;
  }

  @Override
  public long deadline() {
    Instant closing = periods.nextClosing();
    if (closing == null || !closing.equals(aimedAt)) {
      aimedAt = closing;
      deadline =
          closing == null
              ? NO_DEADLINE
              : TimedState.deadlineIn(periodClock.until(closing), clocks.now());
    }
    return deadline;
  }

  @Override
  public void hold(boolean held) {
    if (periodClock.hold(held)) {
      aimedAt = null;
    }
  }

  @Override
  public void complete() {
    periods.closeAll();
  }

  @Override
  public boolean hasWaiting() {
    return next != null || periods.hasClosed();
  }

  @Override
  public boolean hasResult() {
    while (next == null && periods.hasClosed()) {
      next = results.apply(requireNonNull(periods.pollClosed()));
    }
    return next != null;
  }

  @Override
  public @Nullable V poll() {
    V value = hasResult() ? next : null;
    next = null;
    return value;
  }
}
