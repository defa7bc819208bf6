package io.github.watermarks.breakouts;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.kafka.KafkaWatermarks;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerInterceptor;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.processor.api.FixedKeyProcessorSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real broker and RocksDB, with Kafka's default guarantee. */
class AtLeastOnceTest {

  /** Stands for a crash before the changelog's writes have left: they go to another topic. */
  public static final class LoseChangelog implements ProducerInterceptor<byte[], byte[]> {
    @Override
    public ProducerRecord<byte[], byte[]> onSend(ProducerRecord<byte[], byte[]> record) {
      return new ProducerRecord<>("lost", record.key(), record.value());
    }

    @Override
    public void configure(Map<String, ?> settings) {}

    @Override
    public void close() {}
  }

  @TempDir private Path folder;

  @Test
  void anEntryThatOnlyTheDiskHasCostsNoLaterRecord() throws Exception {
    try (LocalBroker broker = new LocalBroker(folder.resolve("broker"))) {
      run(broker, "disk", false, 1, 1, 1);
      run(broker, "disk", true, 2);
      Summary onTheSameDisk = run(broker, "disk", false, 999, 3);
      Summary onAnEmptyDisk = run(broker, "empty", false, 4);

      assertThat(onTheSameDisk.count()).as("the disk kept the 2").isEqualTo(6);
      assertThat(onAnEmptyDisk.max()).isEqualTo(999);
      assertThat(onAnEmptyDisk.count()).isEqualTo(7);
    }
  }

  /** Starts an instance, sends it some prices, queries the result of the last, and stops it. */
  private Summary run(LocalBroker broker, String disk, boolean losesChangelog, long... prices)
      throws Exception {
    try (var producer =
        new KafkaProducer<>(
            Map.of("bootstrap.servers", broker.address()),
            Serdes.String().serializer(),
            Serdes.Long().serializer())) {
      for (long price : prices) {
        producer.send(new ProducerRecord<>("prices", "ACME", price)).get();
      }
    }
    Properties settings = new Properties();
    settings.put(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG, broker.address());
    settings.put(StreamsConfig.APPLICATION_ID_CONFIG, "crashes");
    settings.put(StreamsConfig.STATE_DIR_CONFIG, folder.resolve(disk).toString());
    // Each run takes the place of the last at once.
    settings.put(StreamsConfig.consumerPrefix("group.instance.id"), "only");
    if (losesChangelog) {
      settings.put(
          StreamsConfig.producerPrefix("interceptor.classes"), LoseChangelog.class.getName());
    }

    FixedKeyProcessorSupplier<String, Long, Summary> summaries =
        KafkaWatermarks.perKey(
            "summaries", Watermarks.movingSummary(1000), Serdes.String(), Serdes.Long());
    BlockingQueue<Summary> results = new LinkedBlockingQueue<>();
    StreamsBuilder builder = new StreamsBuilder();
    builder.stream("prices", Consumed.with(Serdes.String(), Serdes.Long()))
        .processValues(summaries)
        .foreach((symbol, summary) -> results.add(summary));

    try (KafkaStreams streams = new KafkaStreams(builder.build(), settings)) {
      CountDownLatch running = new CountDownLatch(1);
      streams.setStateListener(
          (state, before) -> {
            if (state == KafkaStreams.State.RUNNING) {
              running.countDown();
            }
          });
      streams.start();
      Summary last = null;
      for (int i = 0; i < prices.length; i++) {
        last = results.poll(2, TimeUnit.MINUTES);
      }
      assertThat(running.await(2, TimeUnit.MINUTES)).isTrue();

      Optional<Summary> now = KafkaWatermarks.query(streams, summaries, "ACME");
      assertThat(now).contains(last);
      assertThat(KafkaWatermarks.query(streams, summaries, "other")).isEmpty();
      return last;
    }
  }
}
