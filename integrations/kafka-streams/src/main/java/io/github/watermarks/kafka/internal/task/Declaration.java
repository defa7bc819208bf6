package io.github.watermarks.kafka.internal.task;

import static io.github.watermarks.kafka.internal.task.Checks.notNull;

import java.util.Set;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.kstream.Materialized;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What all tasks of one supplier share: the store that it declares, its serdes and its settings.
 */
public final class Declaration<K, V> {

  private static final Logger LOG =
      LoggerFactory.getLogger("io.github.watermarks.kafka.KafkaWatermarks");

  private final String storeName;
  private final Settings settings;
  private final StoreBuilder<?> store;

  /** They have the changelog's name once a task has started. */
  private volatile Serializers<K, V> serializers;

  public Declaration(String storeName, Serde<K> keys, Serde<V> values, Settings settings) {
    this.storeName = checked(storeName);
    this.settings = settings;
    this.serializers =
        new Serializers<>(notNull(keys, "keys"), notNull(values, "values"), storeName);
    this.store =
        Stores.keyValueStoreBuilder(
            settings.stores().apply(storeName), Serdes.Bytes(), Serdes.ByteArray());
  }

  public String storeName() {
    return storeName;
  }

  public Settings settings() {
    return settings;
  }

  public Set<StoreBuilder<?>> stores() {
    return Set.of(store);
  }

  public Serializers<K, V> serializers() {
    return serializers;
  }

  public synchronized Serializers<K, V> serializersIn(ProcessingContext context) {
    serializers =
        new Serializers<>(
            serializers.keys(),
            serializers.values(),
            context.applicationId() + "-" + storeName + "-changelog");
    return serializers;
  }

  /** Whether a record is of no use, which is then logged and counted. */
  public boolean skips(
      @Nullable K key, @Nullable V value, ProcessingContext context, TaskMetrics metrics) {
    if (key != null && (value != null || settings.tombstonesDelete())) {
      return false;
    }
    LOG.warn(
        "Skipping a record with a null key or value for store {}, at {}",
        storeName,
        context
            .recordMetadata()
            .map(at -> at.topic() + "-" + at.partition() + " offset " + at.offset())
            .orElse("an unknown offset"));
    metrics.count(TaskMetrics.Event.SKIPPED_RECORDS);
    return true;
  }

  /** Kafka takes that type for a wrong serde upstream, and would skip the exception handler. */
  public RuntimeException forHandler(ClassCastException clash) {
    return new IllegalArgumentException(
        "store " + storeName + " cannot take this record: " + clash.getMessage(), clash);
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
