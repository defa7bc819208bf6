package io.github.watermarks.breakouts.bench;

import static java.time.Duration.ofSeconds;

import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;

/** Runs a topology over records that wait in a topic, one a millisecond for each key. */
record Trial(String brokers, Path folder) {

  static final String STORE = "windows";

  /**
   * What a record costs.
   *
   * @param micros the stream thread's CPU time, which includes polling, RocksDB and sending
   * @param changelogBytes the keys and values, before any compression
   */
  record Cost(double micros, double changelogBytes) {}

  /** The first {@code unmeasured} records fill the window. */
  Cost run(
      Function<KStream<String, byte[]>, KStream<?, ?>> processor,
      int keys,
      int unmeasured,
      int measured)
      throws Exception {
    String id = "trial-" + UUID.randomUUID();
    // In the past, since a broker refuses timestamps far ahead of its clock.
    long start = System.currentTimeMillis() - unmeasured - measured;
    send(id, keys, start, unmeasured + measured + 1);

    CompletableFuture<Long> nanos = new CompletableFuture<>();
    AtomicInteger seen = new AtomicInteger();
    AtomicLong began = new AtomicLong();
    StreamsBuilder builder = new StreamsBuilder();
    KStream<String, byte[]> records =
        builder.stream(id, Consumed.with(Serdes.String(), Serdes.ByteArray()))
            .peek(
                (key, record) -> {
                  int number = seen.getAndIncrement();
                  if (number == unmeasured) {
                    began.set(cpuNanos());
                  } else if (number == unmeasured + measured) {
                    nanos.complete(cpuNanos() - began.get());
                  }
                });
    processor.apply(records).foreach((key, result) -> {});

    Properties settings = new Properties();
    settings.put(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG, brokers);
    settings.put(StreamsConfig.APPLICATION_ID_CONFIG, id);
    settings.put(StreamsConfig.STATE_DIR_CONFIG, folder.resolve("state").toString());
    // As with exactly_once_v2. Between commits, the record cache merges writes to one window.
    settings.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, 100);
    try (KafkaStreams streams = new KafkaStreams(builder.build(), settings)) {
      streams.start();
      nanos.get(30, TimeUnit.MINUTES);
    }
    long bytes = changelogBytes(id + "-" + STORE + "-changelog", start + unmeasured / keys);
    return new Cost(nanos.get() / 1000.0 / measured, (double) bytes / measured);
  }

  private void send(String topic, int keys, long start, int count) throws Exception {
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", brokers));
        Producer<String, byte[]> producer =
            new KafkaProducer<>(
                Map.of("bootstrap.servers", brokers, "max.in.flight.requests.per.connection", 1),
                Serdes.String().serializer(),
                Serdes.ByteArray().serializer())) {
      admin.createTopics(List.of(new NewTopic(topic, 1, (short) 1))).all().get();
      Random random = new Random(1);
      List<Future<?>> sends = new ArrayList<>();
      for (int i = 0; i < count; i++) {
        long time = start + i / keys;
        byte[] record =
            ByteBuffer.allocate(16).putLong(time).putDouble(random.nextDouble()).array();
        sends.add(producer.send(new ProducerRecord<>(topic, 0, time, "KEY" + i % keys, record)));
      }
      for (Future<?> send : sends) {
        send.get();
      }
    }
  }

  /** A changelog record has the timestamp of the record that caused it. */
  private long changelogBytes(String topic, long from) {
    Map<String, Object> settings =
        Map.of(
            "bootstrap.servers",
            brokers,
            "allow.auto.create.topics",
            false,
            "auto.offset.reset",
            "earliest");
    try (var consumer =
        new KafkaConsumer<>(
            settings, Serdes.ByteArray().deserializer(), Serdes.ByteArray().deserializer())) {
      if (!consumer.listTopics().containsKey(topic)) {
        return 0;
      }
      TopicPartition partition = new TopicPartition(topic, 0);
      consumer.assign(List.of(partition));
      long end = consumer.endOffsets(List.of(partition)).get(partition);
      long bytes = 0;
      while (consumer.position(partition) < end) {
        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(ofSeconds(1))) {
          if (record.timestamp() >= from) {
            bytes += record.serializedKeySize() + Math.max(0, record.serializedValueSize());
          }
        }
      }
      return bytes;
    }
  }

  private static long cpuNanos() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
  }
}
