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
      new PeriodOptions(null, KeyLimits.DEFAULT.maxKeys(), false, false, null);

  final PeriodSettings settings;

  private PeriodOptions(
      @Nullable Duration grace,
      int maxKeys,
      boolean sharesClock,
      boolean advancesInSilence,
      @Nullable Scheduler scheduler) {
    this.settings = new PeriodSettings(grace, maxKeys, sharesClock, advancesInSilence, scheduler);
  }

  /**
   * A grace that follows the lateness, a time of its own for each of up to 1,000,000 keys, and
   * event time that stands still in silence.
   *
   * @return the options
   */
  public static PeriodOptions defaults() {
    return DEFAULTS;
  }

  /**
   * Fixes how long a period of event time stays open for late elements. By default that is twice
   * the greatest lateness so far, and at most the shorter of a period and a minute. More than
   * 100,000 open periods give an overflow error.
   *
   * @param grace how long after its end a period closes; zero or more
   * @return options that differ from these in that alone
   * @throws IllegalArgumentException if {@code grace} is negative
   */
  public PeriodOptions grace(Duration grace) {
    return new PeriodOptions(
        notNegative(grace, "grace"),
        settings.maxKeys(),
        settings.sharesClock(),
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
        settings.sharesClock(),
        settings.advancesInSilence(),
        settings.scheduler());
  }

  /**
   * Gives all keys of {@code tumblingPerKey} one event time, so that their periods close together.
   * That suits a feed with one clock, such as that of an exchange. By default each key has its own
   * time, so that no device's clock or backlog costs another anything.
   *
   * @return options that differ from these in that alone
   * @since 0.5.0
   */
  public PeriodOptions sharedClock() {
    return new PeriodOptions(
        settings.grace(),
        settings.maxKeys(),
        true,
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
    return new PeriodOptions(
        settings.grace(), settings.maxKeys(), settings.sharesClock(), true, null);
  }

  /**
   * Lets event time run on from the newest timestamp at the clock's pace, while the source has been
   * asked and gives nothing. So history replays in full, live elements follow, and the last period
   * still closes when the source goes quiet. Any element ends the silence, and a backlog then
   * counts in every period that has not been emitted. With {@link Window#endingNow}, this takes the
   * place of the wall clock.
   *
   * @param scheduler gives the pace, by its monotonic clock, and runs the timer
   * @return options that differ from these in that alone
   */
  public PeriodOptions advancingInSilence(Scheduler scheduler) {
    return new PeriodOptions(
        settings.grace(),
        settings.maxKeys(),
        settings.sharesClock(),
        true,
        notNull(scheduler, "scheduler"));
  }
}
