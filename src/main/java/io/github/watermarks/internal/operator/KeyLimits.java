package io.github.watermarks.internal.operator;

import static io.github.watermarks.internal.Arguments.invalid;
import static io.github.watermarks.internal.Arguments.notNull;
import static io.github.watermarks.internal.Arguments.positive;

import io.github.watermarks.Keyed;
import io.github.watermarks.internal.flux.Description;
import io.github.watermarks.internal.flux.Overflow;
import io.github.watermarks.internal.flux.PacedTransformer;
import io.github.watermarks.internal.flux.TimedTransformer;
import io.github.watermarks.internal.keys.KeyRules;
import io.github.watermarks.internal.keys.PerKeyState;
import io.github.watermarks.internal.live.LiveKeys;
import io.github.watermarks.internal.plan.Term;
import io.github.watermarks.internal.scheduler.Timing;
import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.timeline.OperatorState;
import io.github.watermarks.internal.tracker.KeyedWindows;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** How many keys an operator or tracker may hold, and after how long a silent one goes. */
public record KeyLimits(int maxKeys, Duration idle) {
  public static final KeyLimits DEFAULT =
      new KeyLimits(1_000_000, ChronoUnit.FOREVER.getDuration());

  public KeyLimits {
    positive(maxKeys, "maxKeys");
    positive(idle, "idle");
  }

  public <T, K, R> PacedTransformer<T, Keyed<K, R>> perKey(
      Function<? super T, ? extends K> key, PacedTransformer<? super T, ? extends R> operator) {
    Description each = operator.description();
    KeyRules rules =
        rules(each.terms(), "perKey", "Watermarks.perKey(key, operator, maxKeys, idle)");
    Function<Origin, OperatorState<T, R>> states =
        origin -> OperatorState.narrow(operator.states().apply(origin));
    return new PacedTransformer<>(
        new Description(
            "perKey(" + operator + ")",
            "perKey." + each.method(),
            each.terms(),
            timing(each.timing(), rules)),
        origin -> new PerKeyState<T, K, R>(key, rules, origin, states, null),
        operator.filters());
  }

  public <T, K, R> TimedTransformer<T, Keyed<K, Optional<R>>> livePerKey(
      Function<? super T, ? extends K> key, Computation<T, R> statistic) {
    KeyRules rules =
        rules(
            statistic.plan().terms(),
            "livePerKey",
            "Watermarks.livePerKey(key, statistic, maxKeys, idle)");
    return statistic.live(
        "livePerKey",
        timing(statistic.timing(), rules),
        rules.forgets(),
        setting ->
            new LiveKeys<T, K, R>(
                key, statistic.plan(), rules, setting.origin(), setting.notices()));
  }

  /** The windows of a keyed tracker, whose class has this name. */
  public <K, T, R> KeyedWindows<K, T, R> tracked(Computation<T, R> statistic, String name) {
    KeyRules rules = rules(statistic.plan().terms(), "a " + name, name + ".of(.., maxKeys, idle)");
    return new KeyedWindows<>(statistic.plan(), rules, statistic.timing().tickingOn(null).open());
  }

  private static Timing timing(Timing ofWindows, KeyRules rules) {
    return rules.forgets() ? ofWindows.tickingOn(null) : ofWindows;
  }

  private KeyRules rules(List<? extends Term<?>> terms, String holder, String remedy) {
    String message =
        holder
            + " would hold more than "
            + maxKeys
            + " keys; raise the limit, or forget idle keys, with "
            + remedy;
    return new KeyRules(terms, Overflow.past(maxKeys, message), idle);
  }

  /** A copy of the keys that an alarm is to know from the start. */
  public static <K> List<K> expected(Set<? extends K> keys) {
    if (notNull(keys, "expected").size() > DEFAULT.maxKeys) {
      throw invalid("expected", "at most " + DEFAULT.maxKeys + " keys", keys.size());
    }
    return keys.stream().<K>map(key -> notNull(key, "each of expected")).toList();
  }
}
