package io.github.watermarks.kafka;

import static io.github.watermarks.kafka.Checks.notNull;

import io.github.watermarks.Codec;
import io.github.watermarks.WindowReplica;
import io.github.watermarks.WindowStatistic;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.processor.api.FixedKeyProcessor;
import org.apache.kafka.streams.processor.api.FixedKeyProcessorSupplier;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;

/** What all tasks of one processor share, and the store that it declares. */
final class WindowSupplier<K, V, R> implements FixedKeyProcessorSupplier<K, V, R> {

  /** Says what to forward for a value that has just been stored. */
  @FunctionalInterface
  interface Output<V, R> {
    Optional<R> after(WindowReplica<V, R> window, V value, boolean newMark);
  }

  final String storeName;
  final Serde<K> keys;
  final Serde<V> values;
  final StateOptions options;
  final Output<V, R> output;
  private final WindowStatistic<? super V, ? extends R> statistic;
  private final Codec<?>[] codecs;
  private final StoreBuilder<?> store;

  WindowSupplier(
      String storeName,
      WindowStatistic<? super V, ? extends R> statistic,
      Serde<K> keys,
      Serde<V> values,
      StateOptions options,
      Output<V, R> output) {
    this.storeName = notNull(storeName, "storeName");
    this.statistic = statistic;
    this.keys = notNull(keys, "keys");
    this.values = notNull(values, "values");
    this.options = notNull(options, "options");
    this.output = output;
    this.codecs = options.codecs.toArray(Codec<?>[]::new);
    this.store =
        Stores.keyValueStoreBuilder(
            options.stores.apply(storeName), Serdes.Bytes(), Serdes.ByteArray());
    // Refuses a time window now, and not when a task starts.
    emptyWindow(storeName);
  }

  @Override
  public FixedKeyProcessor<K, V, R> get() {
    return new WindowProcessor<>(this);
  }

  @Override
  public Set<StoreBuilder<?>> stores() {
    return Set.of(store);
  }

  WindowReplica<V, R> emptyWindow(String topic) {
    return WindowReplica.<V, R>of(
        statistic,
        value -> values.serializer().serialize(topic, value),
        bytes -> values.deserializer().deserialize(topic, bytes),
        codecs);
  }
}
