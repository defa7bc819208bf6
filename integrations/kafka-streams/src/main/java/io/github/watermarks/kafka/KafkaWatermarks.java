package io.github.watermarks.kafka;

import static io.github.watermarks.kafka.internal.task.Checks.notNull;

import io.github.watermarks.Alarm;
import io.github.watermarks.AlarmEvent;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import io.github.watermarks.kafka.internal.alarm.AlarmSupplier;
import io.github.watermarks.kafka.internal.task.Declaration;
import io.github.watermarks.kafka.internal.task.RecordTime;
import io.github.watermarks.kafka.internal.window.Output;
import io.github.watermarks.kafka.internal.window.WindowSupplier;
import java.time.Duration;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.Optional;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.processor.api.FixedKeyProcessorSupplier;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;

/**
 * Processors that keep a window or an alarm for each key, in a changelogged store that they declare
 * themselves.
 *
 * <p><strong>Windows:</strong> {@code all()}, count, event time and {@link #recordTime}. A {@code
 * time} window and {@code endingNow()} are refused at the call, since a replay would differ.
 *
 * <p><strong>Keys:</strong> after {@code selectKey} or {@code map}, call {@code repartition()}
 * first. Kafka does not do that for a processor, and a key's window would be split among tasks. A
 * supplier that is used on two streams keeps one window for each key, as after {@code merge}.
 *
 * <p><strong>Cost:</strong> that of the statistic and amortised O(1) more, in work and in changelog
 * bytes, for a key in the {@linkplain StateOptions#cache cache}. Any other is first read from the
 * store, in time proportional to what its window keeps.
 *
 * <p><strong>Errors:</strong> a record with a null key or value is skipped and logged. One that
 * fails leaves the state as it was, and goes to the processing exception handler. As in a {@code
 * Flux}, a record for which only the result fails, as in a combiner, stays stored. A task whose
 * store holds another statistic or window fails to start.
 *
 * @since 0.2.0
 */
public final class KafkaWatermarks {
  private KafkaWatermarks() {}

  /**
   * An {@linkplain Window#eventTime event-time window} on each record's own timestamp, so that the
   * values need not have one. It takes all options of such a window, and works only in this class's
   * processors.
   *
   * @param span how far behind a key's newest timestamp a record stays; positive
   * @return the window
   * @throws IllegalArgumentException if {@code span} is not positive
   * @since 0.3.0
   */
  public static Window<Object> recordTime(Duration span) {
    return Window.eventTime(span, value -> RecordTime.current());
  }

  /**
   * Like {@link #recordTime(Duration)}, for a {@linkplain Window#calendar(ChronoUnit, ZoneId,
   * java.util.function.Function) calendar window}.
   *
   * @param unit {@code HOURS}, {@code DAYS}, {@code WEEKS}, {@code MONTHS} or {@code YEARS}
   * @param zone whose local time counts
   * @return the window
   * @throws IllegalArgumentException if the unit is not one of a calendar window
   * @since 0.4.0
   */
  public static Window<Object> recordTime(ChronoUnit unit, ZoneId zone) {
    return Window.calendar(unit, zone, (Object value) -> RecordTime.current());
  }

  /**
   * Gives for each key what {@link Watermarks#perKey} gives. A record with no result is dropped.
   *
   * @param storeName names the store and its changelog topic
   * @param statistic what to compute for each key, over which window
   * @param keys writes the keys, which are compared by their bytes, of at most 64 KiB
   * @param values writes and reads the values, without headers
   * @param <K> the type of key
   * @param <V> the type of value
   * @param <R> the type of result
   * @return the supplier
   * @throws IllegalArgumentException if Kafka refuses the store's name, or a window follows a clock
   */
  public static <K, V, R> FixedKeyProcessorSupplier<K, V, R> perKey(
      String storeName,
      WindowStatistic<? super V, ? extends R> statistic,
      Serde<K> keys,
      Serde<V> values) {
    return perKey(storeName, statistic, keys, values, StateOptions.defaults());
  }

  /**
   * Like {@link #perKey(String, WindowStatistic, Serde, Serde)}, with options.
   *
   * @param storeName names the store and its changelog topic
   * @param statistic what to compute for each key, over which window
   * @param keys writes the keys
   * @param values writes and reads the values
   * @param options how the windows are kept
   * @param <K> the type of key
   * @param <V> the type of value
   * @param <R> the type of result
   * @return the supplier
   * @throws IllegalArgumentException if Kafka refuses the store's name, or a window follows a clock
   */
  public static <K, V, R> FixedKeyProcessorSupplier<K, V, R> perKey(
      String storeName,
      WindowStatistic<? super V, ? extends R> statistic,
      Serde<K> keys,
      Serde<V> values,
      StateOptions options) {
    return new WindowSupplier<K, V, R>(
        declare(storeName, keys, values, options), statistic, new Output.Results<>());
  }

  /**
   * Passes the records that {@link Watermarks#newHigh(Window, Comparator)} passes for their key. A
   * reversed order gives the new lows.
   *
   * @param storeName names the store and its changelog topic
   * @param window which records count
   * @param order ranks the values
   * @param keys writes the keys, which are compared by their bytes, of at most 64 KiB
   * @param values writes and reads the values, without headers
   * @param <K> the type of key
   * @param <V> the type of value
   * @return the supplier
   * @throws IllegalArgumentException if Kafka refuses the store's name, or a window follows a clock
   */
  public static <K, V> FixedKeyProcessorSupplier<K, V, V> newHigh(
      String storeName,
      Window<? super V> window,
      Comparator<? super V> order,
      Serde<K> keys,
      Serde<V> values) {
    return newHigh(storeName, window, order, keys, values, StateOptions.defaults());
  }

  /**
   * Like {@link #newHigh(String, Window, Comparator, Serde, Serde)}, with options.
   *
   * @param storeName names the store and its changelog topic
   * @param window which records count
   * @param order ranks the values
   * @param keys writes the keys
   * @param values writes and reads the values
   * @param options how the windows are kept
   * @param <K> the type of key
   * @param <V> the type of value
   * @return the supplier
   * @throws IllegalArgumentException if Kafka refuses the store's name, or a window follows a clock
   */
  public static <K, V> FixedKeyProcessorSupplier<K, V, V> newHigh(
      String storeName,
      Window<? super V> window,
      Comparator<? super V> order,
      Serde<K> keys,
      Serde<V> values,
      StateOptions options) {
    return new WindowSupplier<K, V, V>(
        declare(storeName, keys, values, options),
        Watermarks.<V>max(window, order),
        new Output.NewMarks<>());
  }

  /**
   * Gives for each key the events that {@link Watermarks#alarmPerKey} gives, for {@code
   * KStream.process}.
   *
   * <p><strong>Time:</strong> a task's keys share a pace. While the task runs and has no record,
   * time runs on by the wall clock, a slack behind. A restore, a rebalance or a catch-up is no
   * silence. Over a count window or {@code all()}, the records' timestamps are the time. An event's
   * record has the event's time, unless that is more than ten minutes ahead of the clock, since a
   * broker may refuse it.
   *
   * <p><strong>Deploys:</strong> the rule may change, and what fires stays so until the new rule
   * clears it. Under at-least-once, an event may be sent again after a restart, and none is lost.
   *
   * @param storeName names the store and its changelog topic
   * @param statistic what to compute for each key, over which window
   * @param alarm when to fire and to clear; its scheduler is not used
   * @param keys writes and reads the keys, which are compared by their bytes, of at most 64 KiB
   * @param values writes and reads the values, without headers
   * @param <K> the type of key
   * @param <V> the type of value
   * @param <R> the type of result
   * @return the supplier
   * @throws IllegalArgumentException if Kafka refuses the store's name, or a window follows a clock
   * @since 0.5.0
   */
  public static <K, V, R> ProcessorSupplier<K, V, K, AlarmEvent<R>> alarm(
      String storeName,
      WindowStatistic<? super V, ? extends R> statistic,
      Alarm<? super R> alarm,
      Serde<K> keys,
      Serde<V> values) {
    return KafkaWatermarks.<K, V, R>alarm(
        storeName, statistic, alarm, keys, values, StateOptions.defaults());
  }

  /**
   * Like {@link #alarm(String, WindowStatistic, Alarm, Serde, Serde)}, with options. {@link
   * StateOptions#idle} and a {@linkplain StateOptions#deleteOnTombstone tombstone} retire a key,
   * which clears it with an empty value.
   *
   * @param storeName names the store and its changelog topic
   * @param statistic what to compute for each key, over which window
   * @param alarm when to fire and to clear
   * @param keys writes and reads the keys
   * @param values writes and reads the values
   * @param options how the alarms are kept
   * @param <K> the type of key
   * @param <V> the type of value
   * @param <R> the type of result
   * @return the supplier
   * @throws IllegalArgumentException if Kafka refuses the store's name, or a window follows a clock
   * @since 0.5.0
   */
  public static <K, V, R> ProcessorSupplier<K, V, K, AlarmEvent<R>> alarm(
      String storeName,
      WindowStatistic<? super V, ? extends R> statistic,
      Alarm<? super R> alarm,
      Serde<K> keys,
      Serde<V> values,
      StateOptions options) {
    return new AlarmSupplier<K, V, R>(declare(storeName, keys, values, options), statistic, alarm);
  }

  /**
   * An interactive query for a key's current result, or for {@code newHigh} its mark. It is safe on
   * any thread, and costs what a cache miss does. Like Kafka's own, it sees only the keys of this
   * instance, including what is not yet committed, and none that it only has as a standby. An idle
   * key answers until it has been swept.
   *
   * @param streams the running application
   * @param supplier what {@code perKey} or {@code newHigh} gave for its topology
   * @param key the key
   * @param <K> the type of key
   * @param <V> the type of value
   * @param <R> the type of result
   * @return the result, or empty if this instance has no such key or it has no result
   * @throws org.apache.kafka.streams.errors.InvalidStateStoreException while the store cannot be
   *     read, as during a rebalance
   * @throws IllegalArgumentException if the supplier is not one that this class made
   * @since 0.3.0
   */
  public static <K, V, R> Optional<R> query(
      KafkaStreams streams, FixedKeyProcessorSupplier<K, V, R> supplier, K key) {
    if (!(notNull(supplier, "supplier") instanceof WindowSupplier<K, V, R> windows)) {
      throw new IllegalArgumentException("supplier must be one that KafkaWatermarks made");
    }
    return windows.query(notNull(streams, "streams"), notNull(key, "key"));
  }

  private static <K, V> Declaration<K, V> declare(
      String storeName, Serde<K> keys, Serde<V> values, StateOptions options) {
    return new Declaration<>(storeName, keys, values, notNull(options, "options").settings);
  }
}
