package io.github.watermarks;

import static io.github.watermarks.internal.Arguments.notNull;
import static io.github.watermarks.internal.Arguments.positive;

import io.github.watermarks.internal.flux.FluxPaced;
import io.github.watermarks.internal.flux.Pacing;
import io.github.watermarks.internal.flux.TimedTransformer;
import io.github.watermarks.internal.keys.KeyRules;
import io.github.watermarks.internal.keys.PerKeyState;
import io.github.watermarks.internal.live.LiveKeys;
import io.github.watermarks.internal.plan.Plan;
import io.github.watermarks.internal.timeline.OperatorState;
import io.github.watermarks.internal.tracker.KeyedWindows;
import io.github.watermarks.internal.window.Limit;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.function.Function;
import reactor.core.Exceptions;
import reactor.core.publisher.Flux;

/** The transformer behind {@link Watermarks#perKey}, and the limits that all keyed forms share. */
final class PerKey<T, K, R> implements Function<Flux<T>, Flux<Keyed<K, R>>> {

  static final int DEFAULT_MAX_KEYS = 1_000_000;
  static final Duration NEVER_IDLE = ChronoUnit.FOREVER.getDuration();

  private final Function<? super T, ? extends K> key;
  private final WindowOperator<? super T, ? extends R> operator;
  private final KeyRules rules;

  PerKey(
      Function<? super T, ? extends K> key,
      WindowOperator<? super T, ? extends R> operator,
      int maxKeys,
      Duration idle) {
    this.key = key;
    this.operator = operator;
    this.rules =
        rules(operator, maxKeys, idle, "perKey", "Watermarks.perKey(key, operator, maxKeys, idle)");
  }

  /** The transformer behind {@link Watermarks#livePerKey}. */
  static <T, K, R> Function<Flux<T>, Flux<Keyed<K, Optional<R>>>> live(
      Function<? super T, ? extends K> key,
      WindowStatistic<? super T, ? extends R> statistic,
      int maxKeys,
      Duration idle) {
    KeyRules rules =
        rules(
            statistic,
            maxKeys,
            idle,
            "livePerKey",
            "Watermarks.livePerKey(key, statistic, maxKeys, idle)");
    String name = "livePerKey(" + statistic + ")";
    Plan<T, R> plan = Plan.narrow(statistic.plan());
    return new TimedTransformer<>(
        name,
        rules.forgets() ? statistic.timing().tickingOn(null) : statistic.timing(),
        plan.wallCheck(),
        Pacing.LATEST_RESULTS,
        (clock, notices) -> new LiveKeys<T, K, R>(key, plan, rules, clock.origin(), notices));
  }

  /** The windows of a keyed tracker, whose class has this name. */
  static <K, T, R> KeyedWindows<K, T, R> tracked(
      WindowStatistic<? super T, ? extends R> statistic, int maxKeys, Duration idle, String name) {
    KeyRules rules = rules(statistic, maxKeys, idle, "a " + name, name + ".of(.., maxKeys, idle)");
    return KeyedWindows.<K, T, R>ofTracker(
        Plan.narrow(statistic.plan()), rules, statistic.timing().openTicking());
  }

  @Override
  public Flux<Keyed<K, R>> apply(Flux<T> source) {
    return new FluxPaced<T, Keyed<K, R>>(
        notNull(source, "source"),
        toString(),
        origin ->
            new PerKeyState<T, K, OperatorState<T, R>, R>(
                key,
                rules,
                origin.clocks(),
                () -> OperatorState.narrow(operator.operatorStates().apply(origin)),
                null),
        rules.forgets() ? operator.timing()::openTicking : operator.timing()::open,
        operator.filters());
  }

  @Override
  public String toString() {
    return "perKey(" + operator + ")";
  }

  private static KeyRules rules(
      WindowOperator<?, ?> operator, int maxKeys, Duration idle, String holder, String remedy) {
    String overflow =
        holder
            + " would hold more than "
            + positive(maxKeys, "maxKeys")
            + " keys; raise the limit, or forget idle keys, with "
            + remedy;
    return new KeyRules(
        operator.terms(),
        new Limit(maxKeys, () -> Exceptions.failWithOverflow(overflow)),
        positive(idle, "idle"));
  }
}
