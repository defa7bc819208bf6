package io.github.watermarks.internal.operator;

import static io.github.watermarks.internal.store.Stamps.NEVER;

import io.github.watermarks.AlarmEvent;
import io.github.watermarks.Keyed;
import io.github.watermarks.internal.alarm.Alarms;
import io.github.watermarks.internal.alarm.Rule;
import io.github.watermarks.internal.flux.Overflow;
import io.github.watermarks.internal.flux.Pacing;
import io.github.watermarks.internal.flux.TimedTransformer;
import io.github.watermarks.internal.plan.OnlyKey;
import io.github.watermarks.internal.scheduler.SchedulerClock;
import io.github.watermarks.internal.scheduler.Timing;
import io.github.watermarks.internal.window.Limit;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.scheduler.Scheduler;

/**
 * Assembles {@code alarm} and {@code alarmPerKey}.
 *
 * @param common the rule of all keys, or null if each has its own
 * @param retiringAfter in nanoseconds, or {@code NEVER}
 */
public record KeyedAlarms<T, K, R>(
    Function<? super T, ? extends K> keyOf,
    Computation<T, R> statistic,
    @Nullable AlarmRule<? super R> common,
    Function<? super K, AlarmRule<? super R>> ruleOf,
    List<K> expected,
    long retiringAfter,
    int maxKeys) {
  public static <T, K, R> KeyedAlarms<T, K, R> of(
      Function<? super T, ? extends K> keyOf,
      Computation<T, R> statistic,
      AlarmRule<? super R> rule) {
    return new KeyedAlarms<>(
        keyOf, statistic, rule, key -> rule, List.of(), NEVER, KeyLimits.DEFAULT.maxKeys());
  }

  public static <T, K, R> KeyedAlarms<T, K, R> ofEach(
      Function<? super T, ? extends K> keyOf,
      Computation<T, R> statistic,
      Function<? super K, AlarmRule<? super R>> ruleOf) {
    return new KeyedAlarms<>(
        keyOf, statistic, null, ruleOf, List.of(), NEVER, KeyLimits.DEFAULT.maxKeys());
  }

  /** An alarm with no keys has one, which is there from the start. */
  public static <T, R> TimedTransformer<T, AlarmEvent<R>> single(
      Computation<T, R> statistic, AlarmRule<? super R> rule) {
    return KeyedAlarms.<T, OnlyKey, R>of(element -> OnlyKey.INSTANCE, statistic, rule)
        .with(List.of(OnlyKey.INSTANCE), NEVER, 1)
        .assemble("alarm", Keyed::value);
  }

  public KeyedAlarms<T, K, R> with(List<K> keys, long retiring, int limit) {
    return new KeyedAlarms<>(keyOf, statistic, common, ruleOf, keys, retiring, limit);
  }

  public TimedTransformer<T, Keyed<K, AlarmEvent<R>>> perKey() {
    return assemble("alarmPerKey", event -> event);
  }

  private <E> TimedTransformer<T, E> assemble(
      String method, Function<Keyed<K, AlarmEvent<R>>, E> shape) {
    Limit limit =
        Overflow.past(
            maxKeys,
            "alarmPerKey would hold more than "
                + maxKeys
                + " keys; raise the limit with maxKeys, or forget silent keys with retiringAfter");
    Alarms.Keys<T, K> keys = new Alarms.Keys<>(keyOf, expected, retiringAfter, limit);
    Scheduler ofWindow = statistic.timing().scheduler();
    Timing timing =
        new Timing(true, ofWindow == null && common != null ? common.scheduler() : ofWindow);
    return statistic.timed(
        method,
        timing,
        statistic.plan().isInEventTime() ? Pacing.EVERY_RESULT : Pacing.LATEST_EVENTS,
        setting ->
            Alarms.<K, T, R, E>of(
                statistic.plan(),
                setting.origin(),
                setting.notices(),
                keys,
                key -> ruleFor(key, setting.clock()),
                shape));
  }

  private Rule<? super R> ruleFor(K key, SchedulerClock clock) {
    AlarmRule<? super R> own = ruleOf.apply(key);
    if (common == null && statistic.timing().scheduler() == null) {
      clock.adopt(own.scheduler());
    }
    return own.rule();
  }
}
