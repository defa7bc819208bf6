package io.github.watermarks.internal.operator;

import static io.github.watermarks.internal.store.Stamps.NEVER;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.github.watermarks.Keyed;
import io.github.watermarks.PeriodResult;
import io.github.watermarks.internal.flux.Description;
import io.github.watermarks.internal.flux.Overflow;
import io.github.watermarks.internal.flux.Pacing;
import io.github.watermarks.internal.flux.TimedTransformer;
import io.github.watermarks.internal.log.Warning;
import io.github.watermarks.internal.period.PeriodRules;
import io.github.watermarks.internal.period.Tumbler;
import io.github.watermarks.internal.plan.OnlyKey;
import io.github.watermarks.internal.plan.Plan;
import io.github.watermarks.internal.plan.Term;
import io.github.watermarks.internal.scheduler.Timing;
import io.github.watermarks.internal.time.PeriodGrid;
import io.github.watermarks.internal.time.Timestamps;
import io.github.watermarks.internal.window.Limit;
import io.github.watermarks.internal.window.WindowKind;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Assembles {@code tumbling}, {@code tumblingPerKey} and {@code everyPeriod}. */
public final class Tumbling {
  private static final int MOST_OPEN_PERIODS = 100_000;

  private Tumbling() {}

  public static <T, R> TimedTransformer<T, PeriodResult<R>> of(
      Computation<T, R> statistic, PeriodSettings options) {
    return assemble(
        "tumbling",
        statistic,
        options,
        null,
        false,
        new Tumbler.Rows<T, OnlyKey, R, PeriodResult<R>>(
            element -> OnlyKey.INSTANCE,
            (key, period, value) -> value == null ? null : resultOf(period, value)));
  }

  public static <T, R> TimedTransformer<T, PeriodResult<Optional<R>>> everyPeriod(
      Computation<T, R> statistic, PeriodSettings options) {
    return assemble(
        "everyPeriod",
        statistic,
        options,
        new Warning("everyPeriod(" + statistic + ") has left gaps unfilled"),
        false,
        new Tumbler.Rows<T, OnlyKey, R, PeriodResult<Optional<R>>>(
            element -> OnlyKey.INSTANCE,
            (key, period, value) -> resultOf(period, Optional.ofNullable(value))));
  }

  public static <T, K, R> TimedTransformer<T, Keyed<K, PeriodResult<R>>> perKey(
      Function<? super T, ? extends K> key, Computation<T, R> statistic, PeriodSettings options) {
    return assemble(
        "tumblingPerKey",
        statistic,
        options,
        null,
        !options.sharesClock() && statistic.plan().hasTimestamps(),
        new Tumbler.Rows<T, K, R, Keyed<K, PeriodResult<R>>>(
            key,
            (name, period, value) ->
                value == null ? null : new Keyed<>(requireNonNull(name), resultOf(period, value))));
  }

  private static <T, K, R, V> TimedTransformer<T, V> assemble(
      String method,
      Computation<T, R> statistic,
      PeriodSettings options,
      @Nullable Warning unfilled,
      boolean hasOwnTime,
      Tumbler.Rows<T, K, R, V> rows) {
    requirePeriods(method, statistic, options);
    PeriodRules<T, R> rules = rulesOf(statistic.plan(), options, unfilled);
    long wallCheck =
        rules.closer() == PeriodRules.Closer.WALL_CLOCK
            ? Math.max(
                TimeUnit.MINUTES.toNanos(1), NANOSECONDS.convert(rules.grid().usualLength()) / 60)
            : NEVER;
    Timing timing =
        options.advancesInSilence()
            ? statistic.timing().tickingOn(options.scheduler())
            : statistic.timing();
    String stored = hasOwnTime ? method + ".ownTime" : method;
    return new TimedTransformer<>(
        new Description(method + "(" + statistic + ")", stored, statistic.plan().terms(), timing),
        wallCheck,
        Pacing.EVERY_RESULT,
        false,
        setting ->
            Tumbler.of(rules, hasOwnTime, rows, setting.origin().clocks(), setting.notices()));
  }

  private static <T, R> PeriodRules<T, R> rulesOf(
      Plan<T, R> plan, PeriodSettings options, @Nullable Warning unfilled) {
    WindowKind<?> kind = plan.terms().get(0).window().kind();
    Timestamps<T> timestamps =
        kind.timestamps() == null
            ? null
            : Timestamps.together(
                plan.terms().stream()
                    .<Timestamps<? super T>>map(
                        term -> requireNonNull(term.window().kind().timestamps()))
                    .toList());
    PeriodRules.Closer closer =
        options.advancesInSilence()
            ? PeriodRules.Closer.SILENCE
            : kind.followsClock() ? PeriodRules.Closer.WALL_CLOCK : PeriodRules.Closer.NOTHING;
    Limit maxKeys =
        Overflow.past(
            options.maxKeys(),
            "tumblingPerKey would hold more than "
                + options.maxKeys()
                + " keys in its open periods; raise the limit with PeriodOptions.maxKeys");
    return new PeriodRules<>(
        requireNonNull(kind.grid()),
        plan.overPeriod().get(),
        timestamps,
        options.grace(),
        kind.followsClock(),
        closer,
        unfilled,
        maxKeys,
        periodLimit(plan));
  }

  private static void requirePeriods(
      String method, Computation<?, ?> statistic, PeriodSettings options) {
    WindowKind<?> first = statistic.plan().terms().get(0).window().kind();
    for (Term<?> term : statistic.plan().terms()) {
      WindowKind<?> kind = term.window().kind();
      if (kind.grid() == null) {
        throw new IllegalArgumentException(
            method + " is for time, event-time and calendar windows, not for " + statistic);
      }
      if (term.outlastsSilence()) {
        throw new IllegalArgumentException(
            method
                + " is not for timeWeightedMean or holding(), which reach across periods, as in "
                + statistic);
      }
      if (!kind.storedName().equals(first.storedName())) {
        throw new IllegalArgumentException(
            method + " needs windows that agree in kind and span, unlike " + statistic);
      }
    }
    if (first.timestamps() == null
        && ((options.grace() != null && !options.grace().isZero())
            || options.advancesInSilence())) {
      throw new IllegalArgumentException(
          (options.advancesInSilence() ? "advancingInSilence" : "grace")
              + " is for event-time windows, not for "
              + statistic);
    }
  }

  private static Limit periodLimit(Plan<?, ?> plan) {
    int most =
        plan.terms().stream()
            .mapToInt(term -> term.window().limit().max())
            .reduce(MOST_OPEN_PERIODS, Math::min);
    String message =
        "more than "
            + most
            + " periods would be open at once; use a shorter grace or a longer span (the limit is "
            + MOST_OPEN_PERIODS
            + ", or Window.maxRetained if that is less)";
    return Overflow.past(most, message);
  }

  private static <R> PeriodResult<R> resultOf(PeriodGrid.Bounds period, R value) {
    return new PeriodResult<>(period.start(), period.end(), value);
  }
}
