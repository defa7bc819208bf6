package io.github.watermarks;

import static io.github.watermarks.internal.Arguments.notNegative;
import static io.github.watermarks.internal.Arguments.notNull;
import static io.github.watermarks.internal.Arguments.positive;

import com.google.errorprone.annotations.CheckReturnValue;
import io.github.watermarks.internal.operator.KeyLimits;
import io.github.watermarks.internal.operator.PeriodSettings;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import reactor.core.scheduler.Scheduler;

/**
 * Says when the periods of {@link Watermarks#tumbling(WindowStatistic, PeriodOptions) tumbling}
 * close. It is immutable, so it can be a constant.
 *
 * @since 0.4.0
 */
@CheckReturnValue
public final class PeriodOptions {
  private static final PeriodOptions DEFAULTS =
      new PeriodOptions(Duration.ZERO, KeyLimits.DEFAULT.maxKeys(), false, null);

  final PeriodSettings settings;

  private PeriodOptions(
      Duration grace, int maxKeys, boolean advancesInSilence, @Nullable Scheduler scheduler) {
    this.settings = new PeriodSettings(grace, maxKeys, advancesInSilence, scheduler);
  }

  /**
   * No settings.grace(), up to 1,000,000 keys, and event time that stands still in silence.
   *
   * @return the options
   */
  public static PeriodOptions defaults() {
    return DEFAULTS;
  }

  /**
   * Keeps a period of event time open for late elements. More than 100,000 open periods give an
   * overflow error.
   *
   * @param grace how long after its end a period closes; zero or more
   * @return options that differ from these in that alone
   * @throws IllegalArgumentException if {@code grace} is negative
   */
  public PeriodOptions grace(Duration grace) {
    return new PeriodOptions(
        notNegative(grace, "grace"),
        settings.maxKeys(),
        settings.advancesInSilence(),
        settings.scheduler());
  }

  /**
   * Limits the keys of {@code tumblingPerKey} that have an open period. One more gives an overflow
   * error.
   *
   * @param keys how many; positive
   * @return options that differ from these in that alone
   * @throws IllegalArgumentException if {@code keys} is not positive
   */
  public PeriodOptions maxKeys(int keys) {
    return new PeriodOptions(
        settings.grace(),
        positive(keys, "maxKeys"),
        settings.advancesInSilence(),
        settings.scheduler());
  }

  /**
   * Like {@link #advancingInSilence(Scheduler)} on the scheduler of an {@code endingNow} window, or
   * else on {@code Schedulers.parallel()}.
   *
   * @return options that differ from these in that alone
   */
  public PeriodOptions advancingInSilence() {
    return new PeriodOptions(settings.grace(), settings.maxKeys(), true, null);
  }

  /**
   * Lets event time run on from the newest timestamp at the clock's pace, while the source has been
   * asked and gives nothing. So history replays in full, live elements follow, and the last period
   * still closes when the source goes quiet. An element that is not late takes over again. With
   * {@link Window#endingNow}, this takes the place of the wall clock.
   *
   * @param scheduler gives the pace, by its monotonic clock, and runs the timer
   * @return options that differ from these in that alone
   */
  public PeriodOptions advancingInSilence(Scheduler scheduler) {
    return new PeriodOptions(
        settings.grace(), settings.maxKeys(), true, notNull(scheduler, "scheduler"));
  }
}
