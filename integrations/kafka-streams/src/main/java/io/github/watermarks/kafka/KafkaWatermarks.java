package io.github.watermarks.kafka;

import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import java.util.Comparator;
import java.util.Optional;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.streams.processor.api.FixedKeyProcessorSupplier;

/**
 * Processors for {@code KStream.processValues} that keep a window for each key, in a changelogged
 * store that they declare themselves.
 *
 * <p><strong>Windows:</strong> {@code all()}, count and event time. A {@code time} window is
 * refused at the call, since a replay would stamp its records anew.
 *
 * <p><strong>Cost:</strong> that of the statistic and amortised O(1) more, in work and in changelog
 * bytes, for a key in the {@linkplain StateOptions#cache cache}. Any other is first read from the
 * store, in time proportional to what its window keeps.
 *
 * <p><strong>Errors:</strong> a record with a null key or value is skipped and logged. One that
 * fails leaves the state as it was, and goes to the processing exception handler. As in a {@code
 * Flux}, a record for which only the result fails, as in a combiner, stays stored. A task whose
 * store holds another statistic or window fails to start.
 */
public final class KafkaWatermarks {
  private KafkaWatermarks() {}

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
   */
  public static <K, V, R> FixedKeyProcessorSupplier<K, V, R> perKey(
      String storeName,
      WindowStatistic<? super V, ? extends R> statistic,
      Serde<K> keys,
      Serde<V> values,
      StateOptions options) {
    return new WindowSupplier<K, V, R>(
        storeName, statistic, keys, values, options, (window, value, newMark) -> window.value());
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
   */
  public static <K, V> FixedKeyProcessorSupplier<K, V, V> newHigh(
      String storeName,
      Window<? super V> window,
      Comparator<? super V> order,
      Serde<K> keys,
      Serde<V> values,
      StateOptions options) {
    return new WindowSupplier<K, V, V>(
        storeName,
        Watermarks.<V>max(window, order),
        keys,
        values,
        options,
        (marks, value, newMark) -> newMark ? Optional.of(value) : Optional.empty());
  }
}
