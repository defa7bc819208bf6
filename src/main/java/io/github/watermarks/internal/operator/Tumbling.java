package io.github.watermarks.internal.operator;

import static io.github.watermarks.internal.Arguments.notNull;

import io.github.watermarks.Keyed;
import io.github.watermarks.PeriodResult;
import io.github.watermarks.internal.flux.Pacing;
import io.github.watermarks.internal.flux.TimedTransformer;
import io.github.watermarks.internal.period.ClosedWindow;
import io.github.watermarks.internal.period.PeriodRules;
import io.github.watermarks.internal.period.Periods;
import io.github.watermarks.internal.period.Tumbler;
import io.github.watermarks.internal.plan.FailedKey;
import io.github.watermarks.internal.plan.Plan;
import io.github.watermarks.internal.plan.Term;
import io.github.watermarks.internal.scheduler.Timing;
import io.github.watermarks.internal.window.Limit;
import io.github.watermarks.internal.window.WindowKind;
import java.util.EnumSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.Exceptions;
import reactor.core.publisher.Flux;

/** The transformer behind {@code tumbling}, {@code tumblingPerKey} and {@code everyPeriod}. */
public final class Tumbling<T, K, R, V> implements Function<Flux<T>, Flux<V>> {

  private static final int MOST_OPEN_PERIODS = 100_000;
  private static final Limit GAP_LIMIT =
      new Limit(
          100_000,
          () ->
              Exceptions.failWithOverflow(
                  "everyPeriod got an element more than 100000 periods from the present one, and would emit each period between them; leave such elements out with Window.maxAhead"));

  private final String name;
  private final Timing timing;
  private final PeriodRules<T> rules;
  private final Supplier<Periods<K, T, R>> periods;
  private final Function<ClosedWindow<K, R>, @Nullable V> results;

  private Tumbling(
      String method,
      Function<? super T, ? extends K> key,
      Computation<T, R> statistic,
      PeriodSettings options,
      boolean emitsEmpty,
      Function<ClosedWindow<K, R>, @Nullable V> results) {
    Plan<T, R> plan = statistic.plan();
    requirePeriods(method, statistic, notNull(options, "options"));
    Plan<T, R> overPeriod = plan.overPeriod().get();
    Set<PeriodRules.Option> chosen = EnumSet.noneOf(PeriodRules.Option.class);
    if (emitsEmpty) {
      chosen.add(PeriodRules.Option.EMITS_EMPTY);
    }
    if (options.advancesInSilence()) {
      chosen.add(PeriodRules.Option.ADVANCES_IN_SILENCE);
    }
    this.name = method + "(" + statistic + ")";
    this.timing =
        options.advancesInSilence()
            ? statistic.timing().tickingOn(options.scheduler())
            : statistic.timing();
    this.rules =
        new PeriodRules<>(
            plan.terms(),
            options.grace(),
            chosen,
            keyLimit(options.maxKeys()),
            periodLimit(plan),
            GAP_LIMIT);
    this.periods = () -> new Periods<>(rules, key, overPeriod);
    this.results = results;
  }

  public static <T, R> Tumbling<T, ?, R, PeriodResult<R>> of(
      Computation<T, R> statistic, PeriodSettings options) {
    return new Tumbling<T, Boolean, R, PeriodResult<R>>(
        "tumbling", element -> true, statistic, options, false, Tumbling::resultOf);
  }

  public static <T, R> Tumbling<T, ?, R, PeriodResult<Optional<R>>> everyPeriod(
      Computation<T, R> statistic, PeriodSettings options) {
    return new Tumbling<T, Boolean, R, PeriodResult<Optional<R>>>(
        "everyPeriod",
        element -> true,
        statistic,
        options,
        true,
        closed ->
            new PeriodResult<>(closed.start(), closed.end(), Optional.ofNullable(closed.result())));
  }

  public static <T, K, R> Tumbling<T, K, R, Keyed<K, PeriodResult<R>>> perKey(
      Function<? super T, ? extends K> key, Computation<T, R> statistic, PeriodSettings options) {
    return new Tumbling<>(
        "tumblingPerKey", notNull(key, "key"), statistic, options, false, Tumbling::keyedResultOf);
  }

  @Override
  public Flux<V> apply(Flux<T> source) {
    return new TimedTransformer<T, V>(
            name,
            timing,
            rules.wallCheck(),
            Pacing.EVERY_RESULT,
            (clock, notices) -> new Tumbler<>(rules, periods.get(), results, clock, notices))
        .apply(source);
  }

  @Override
  public String toString() {
    return name;
  }

  private static <K, R> @Nullable PeriodResult<R> resultOf(ClosedWindow<K, R> closed) {
    R value = closed.result();
    return value == null ? null : new PeriodResult<>(closed.start(), closed.end(), value);
  }

  private static <K, R> @Nullable Keyed<K, PeriodResult<R>> keyedResultOf(
      ClosedWindow<K, R> closed) {
    K key = Objects.requireNonNull(closed.key());
    try {
      PeriodResult<R> result = resultOf(closed);
      return result == null ? null : new Keyed<>(key, result);
    } catch (RuntimeException failure) {
      throw FailedKey.addTo(failure, key);
    }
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
    if (first.timestamps() == null && (!options.grace().isZero() || options.advancesInSilence())) {
      throw new IllegalArgumentException(
          (options.advancesInSilence() ? "advancingInSilence" : "grace")
              + " is for event-time windows, not for "
              + statistic);
    }
  }

  private static Limit keyLimit(int maxKeys) {
    String message =
        "tumblingPerKey would hold more than "
            + maxKeys
            + " keys in its open periods; raise the limit with PeriodOptions.maxKeys";
    return new Limit(maxKeys, () -> Exceptions.failWithOverflow(message));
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
    return new Limit(most, () -> Exceptions.failWithOverflow(message));
  }
}
