package io.github.watermarks.kafka;

import static io.github.watermarks.kafka.Checks.notNull;

import io.github.watermarks.WindowStatistic;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.processor.api.FixedKeyProcessor;
import org.apache.kafka.streams.processor.api.FixedKeyProcessorSupplier;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.state.ReadOnlyKeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;

/** What all tasks of one processor share, and the store that it declares. */
final class WindowSupplier<K, V, R> implements FixedKeyProcessorSupplier<K, V, R> {

  final String storeName;
  final StateOptions options;
  final Output<V, R> output;

  /**
   * The windows of each running task, by the context that all its processors share. A supplier that
   * is used on two streams has two processors on one store, and they must not each have a cache.
   */
  final Map<ProcessingContext, AtomicReference<TaskWindows<K, V, R>>> tasks =
      new ConcurrentHashMap<>();

  private final StoreBuilder<?> store;

  /** It has the changelog's name once a task has started. */
  private volatile WindowFormat<K, V, R> format;

  WindowSupplier(
      String storeName,
      WindowStatistic<? super V, ? extends R> statistic,
      Serde<K> keys,
      Serde<V> values,
      StateOptions options,
      Output<V, R> output) {
    this.storeName = checked(storeName);
    this.options = notNull(options, "options");
    this.output = output;
    this.format =
        new WindowFormat<>(
            statistic, notNull(keys, "keys"), notNull(values, "values"), options.codecs, storeName);
    this.store =
        Stores.keyValueStoreBuilder(
            options.stores.apply(storeName), Serdes.Bytes(), Serdes.ByteArray());
    // Refuses a time window now, and not when a task starts.
    format.emptyWindow();
  }

  @Override
  public FixedKeyProcessor<K, V, R> get() {
    return new WindowProcessor<>(this);
  }

  @Override
  public Set<StoreBuilder<?>> stores() {
    return Set.of(store);
  }

  synchronized WindowFormat<K, V, R> formatIn(String applicationId) {
    format = format.forTopic(applicationId + "-" + storeName + "-changelog");
    return format;
  }

  Optional<R> query(ReadOnlyKeyValueStore<Bytes, byte[]> local, K key) {
    return WindowQuery.read(format, local, key);
  }

  /** The name becomes part of a topic's, so Kafka's own rule decides. */
  private static String checked(String storeName) {
    try {
      Materialized.as(notNull(storeName, "storeName"));
      return storeName;
    } catch (KafkaException refusal) {
      throw new IllegalArgumentException(
          "storeName is not one that Kafka takes: " + refusal.getMessage(), refusal);
    }
  }
}
