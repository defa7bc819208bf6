package io.github.watermarks.internal.operator;

import static io.github.watermarks.internal.Arguments.notNull;
import static io.github.watermarks.internal.store.Stamps.NEVER;

import io.github.watermarks.AlarmEvent;
import io.github.watermarks.Keyed;
import io.github.watermarks.internal.alarm.Rule;
import io.github.watermarks.internal.alarm.Watch;
import io.github.watermarks.internal.flux.Description;
import io.github.watermarks.internal.flux.Overflow;
import io.github.watermarks.internal.flux.Pacing;
import io.github.watermarks.internal.flux.TimedTransformer;
import io.github.watermarks.internal.plan.OnlyKey;
import io.github.watermarks.internal.scheduler.Timing;
import io.github.watermarks.internal.window.Limit;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import reactor.core.Scannable;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Scheduler;

/**
 * What an alarm of the API stands for.
 *
 * @param scheduler null for the default
 */
public record AlarmRule<R>(String name, Rule<R> rule, @Nullable Scheduler scheduler) {
  private static final Limit WATCHED_KEYS =
      Overflow.past(
          KeyLimits.DEFAULT.maxKeys(),
          "an alarm would hold more than "
              + KeyLimits.DEFAULT.maxKeys()
              + " keys that are firing, about to, or not yet emitted");

  public <V extends R> Flux<AlarmEvent<V>> watch(Flux<Optional<V>> results) {
    return run(
        results,
        new Watch.Shape<Optional<V>, OnlyKey, V, AlarmEvent<V>>(
            value -> OnlyKey.INSTANCE, value -> value, Keyed::value),
        List.of(OnlyKey.INSTANCE));
  }

  public <K, V extends R> Flux<Keyed<K, AlarmEvent<V>>> watchKeys(
      Flux<Keyed<K, Optional<V>>> results, List<K> expected) {
    return run(
        results,
        new Watch.Shape<Keyed<K, Optional<V>>, K, V, Keyed<K, AlarmEvent<V>>>(
            Keyed::key, Keyed::value, event -> event),
        expected);
  }

  private <T, K, V extends R, E> Flux<E> run(
      Flux<T> results, Watch.Shape<T, K, V, E> shape, List<K> expected) {
    if (rule.watchesSilence() && TimedTransformer.isNeverEmpty(notNull(results, "results"))) {
      throw new IllegalArgumentException(
          name
              + " would never fire, since "
              + Scannable.from(results).stepName()
              + " keeps its result in silence; use Watermarks.alarm or alarmPerKey, which count from the last element");
    }
    return new TimedTransformer<T, E>(
            new Description("alarm(" + name + ")", "watch", List.of(), new Timing(true, scheduler)),
            NEVER,
            Pacing.LATEST_EVENTS,
            false,
            setting -> new Watch<>(shape, rule, expected, WATCHED_KEYS, setting.clock()))
        .apply(notNull(results, "results"));
  }
}
