package io.github.watermarks;

import static io.github.watermarks.internal.Arguments.notNull;
import static io.github.watermarks.internal.Arguments.positive;

import com.google.errorprone.annotations.CheckReturnValue;
import io.github.watermarks.internal.alarm.AlarmRunner;
import io.github.watermarks.internal.flux.TimedTransformer;
import io.github.watermarks.internal.operator.KeyedAlarms;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import reactor.core.publisher.Flux;

/**
 * The transformer of {@link Watermarks#alarmPerKey}, with its options. It is immutable.
 *
 * @param <T> the type of element
 * @param <K> the type of key
 * @param <R> the type of result
 * @since 0.5.0
 */
@CheckReturnValue
public final class KeyedAlarm<T, K, R> implements Function<Flux<T>, Flux<Keyed<K, AlarmEvent<R>>>> {
  private final KeyedAlarms<T, K, R> alarms;

  KeyedAlarm(KeyedAlarms<T, K, R> alarms) {
    this.alarms = alarms;
  }

  /**
   * Names keys that are silent from the start until they come, so that one which never does is
   * reported too. In event time the start is the first timestamp of any key, or the wall clock if
   * none comes. It replaces an earlier set.
   *
   * @param keys they count towards {@link #maxKeys}
   * @return a transformer that differs from this one in that alone
   */
  public KeyedAlarm<T, K, R> expecting(Set<? extends K> keys) {
    List<K> expected =
        notNull(keys, "keys").stream().<K>map(key -> notNull(key, "each of keys")).toList();
    return new KeyedAlarm<>(alarms.with(expected, alarms.retiringAfter(), alarms.maxKeys()));
  }

  /**
   * Forgets a key that has been silent this long, counted from its last element that gave a result.
   * If it was firing it clears, with an empty value. By default no key that fires is forgotten.
   *
   * @param silence positive
   * @return a transformer that differs from this one in that alone
   * @throws IllegalArgumentException if {@code silence} is not positive
   */
  public KeyedAlarm<T, K, R> retiringAfter(Duration silence) {
    return new KeyedAlarm<>(
        alarms.with(
            alarms.expected(),
            AlarmRunner.retirement(positive(silence, "silence")),
            alarms.maxKeys()));
  }

  /**
   * Limits the keys. One more gives an overflow error, unless a key that is clear and has emptied
   * can give way.
   *
   * @param keys positive; the default is 1,000,000
   * @return a transformer that differs from this one in that alone
   * @throws IllegalArgumentException if {@code keys} is not positive
   */
  public KeyedAlarm<T, K, R> maxKeys(int keys) {
    return new KeyedAlarm<>(
        alarms.with(alarms.expected(), alarms.retiringAfter(), positive(keys, "maxKeys")));
  }

  /**
   * Applies the alarm, as {@code source.transform(this)} does.
   *
   * @param source the elements
   * @return the events of each key, starting with a firing
   */
  @Override
  public Flux<Keyed<K, AlarmEvent<R>>> apply(Flux<T> source) {
    return transformer().apply(source);
  }

  /** Describes it for people, as in {@code alarmPerKey(max(count(20)))}. */
  @Override
  public String toString() {
    return transformer().toString();
  }

  TimedTransformer<T, Keyed<K, AlarmEvent<R>>> transformer() {
    return alarms.perKey();
  }
}
