package io.github.watermarks.kafka;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.UUID;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.BytesDeserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.processor.api.FixedKeyProcessor;
import org.apache.kafka.streams.processor.api.FixedKeyProcessorContext;
import org.apache.kafka.streams.processor.api.FixedKeyProcessorSupplier;
import org.apache.kafka.streams.processor.api.FixedKeyRecord;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;

/** One processor in Kafka's test driver, with its results, its store and its changelog. */
final class Pipeline<V, R> implements AutoCloseable {

  static final String STORE = "windows";
  static final StateOptions IN_MEMORY =
      StateOptions.defaults().store(Stores::inMemoryKeyValueStore);

  /** Every record of a stream with several keys then has to restore its own. */
  static final StateOptions FORGETFUL = IN_MEMORY.cache(1, 1);

  final TopologyTestDriver driver;
  private final TestInputTopic<String, V> input;
  private final List<KeyValue<Bytes, byte[]>> changelog = new ArrayList<>();
  private R result;

  Pipeline(FixedKeyProcessorSupplier<String, V, R> supplier, Serde<V> values) {
    this(supplier, values, List.of(), Map.of());
  }

  /** Starts as an instance does that has restored the store from this changelog. */
  Pipeline(
      FixedKeyProcessorSupplier<String, V, R> supplier,
      Serde<V> values,
      List<KeyValue<Bytes, byte[]>> restored,
      Map<String, Object> settings) {
    StreamsBuilder builder = new StreamsBuilder();
    builder.stream("in", Consumed.with(Serdes.String(), values))
        .processValues(restoring(supplier, restored))
        .foreach((key, next) -> result = next);
    driver = driver(builder, settings);
    input = driver.createInputTopic("in", Serdes.String().serializer(), values.serializer());
  }

  static TopologyTestDriver driver(StreamsBuilder builder, Map<String, Object> settings) {
    Properties properties = new Properties();
    properties.put(StreamsConfig.APPLICATION_ID_CONFIG, "test");
    properties.put(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG, "127.0.0.1:9");
    properties.put(StreamsConfig.STATE_DIR_CONFIG, "target/state/" + UUID.randomUUID());
    properties.putAll(settings);
    return new TopologyTestDriver(builder.build(), properties);
  }

  /** The record's result, or null if it gave none. */
  R next(String key, V value, long timestamp) {
    result = null;
    input.pipeInput(key, value, timestamp);
    return result;
  }

  R next(String key, V value) {
    return next(key, value, 0);
  }

  double metric(String name) {
    return metric(driver, name);
  }

  static double metric(TopologyTestDriver driver, String name) {
    return driver.metrics().entrySet().stream()
        .filter(metric -> metric.getKey().name().equals(name))
        .mapToDouble(metric -> (double) metric.getValue().metricValue())
        .findFirst()
        .orElseThrow();
  }

  List<KeyValue<Bytes, byte[]>> changelog() {
    changelog.addAll(newInChangelog(driver));
    return List.copyOf(changelog);
  }

  static List<KeyValue<Bytes, byte[]>> newInChangelog(TopologyTestDriver driver) {
    return driver
        .createOutputTopic(
            "test-" + STORE + "-changelog", new BytesDeserializer(), new ByteArrayDeserializer())
        .readKeyValuesToList();
  }

  List<KeyValue<Bytes, byte[]>> entries() {
    List<KeyValue<Bytes, byte[]>> entries = new ArrayList<>();
    try (KeyValueIterator<Bytes, byte[]> all =
        driver.<Bytes, byte[]>getKeyValueStore(STORE).all()) {
      all.forEachRemaining(entries::add);
    }
    return entries;
  }

  static int size(KeyValue<Bytes, byte[]> entry) {
    return entry.key.get().length + (entry.value == null ? 0 : entry.value.length);
  }

  @Override
  public void close() {
    driver.close();
  }

  private static <V, R> FixedKeyProcessorSupplier<String, V, R> restoring(
      FixedKeyProcessorSupplier<String, V, R> supplier, List<KeyValue<Bytes, byte[]>> restored) {
    return new FixedKeyProcessorSupplier<>() {
      @Override
      public Set<StoreBuilder<?>> stores() {
        return supplier.stores();
      }

      @Override
      public FixedKeyProcessor<String, V, R> get() {
        FixedKeyProcessor<String, V, R> processor = supplier.get();
        return new FixedKeyProcessor<>() {
          @Override
          public void init(FixedKeyProcessorContext<String, R> context) {
            KeyValueStore<Bytes, byte[]> store = context.getStateStore(STORE);
            restored.forEach(entry -> store.put(entry.key, entry.value));
            processor.init(context);
          }

          @Override
          public void process(FixedKeyRecord<String, V> record) {
            processor.process(record);
          }
        };
      }
    };
  }
}
