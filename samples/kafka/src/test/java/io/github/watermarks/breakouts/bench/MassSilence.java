package io.github.watermarks.breakouts.bench;

import static java.time.Duration.ofSeconds;

import io.github.watermarks.Alarm;
import io.github.watermarks.Watermarks;
import io.github.watermarks.kafka.KafkaWatermarks;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.kstream.Consumed;

/**
 * A million keys of one task fall silent at once, under exactly_once_v2 with its default timeout.
 */
final class MassSilence {

  private static final int KEYS = 1_000_000;
  private static final String ID = "silence";

  private MassSilence() {}

  static String run(String brokers, Path folder) throws Exception {
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", brokers));
        Producer<String, Long> producer =
            new KafkaProducer<>(
                Map.of("bootstrap.servers", brokers, "max.in.flight.requests.per.connection", 1),
                Serdes.String().serializer(),
                Serdes.Long().serializer())) {
      admin.createTopics(List.of(new NewTopic(ID, 1, (short) 1))).all().get();
      long time = System.currentTimeMillis();
      for (int i = 0; i < KEYS; i++) {
        var unused = producer.send(new ProducerRecord<>(ID, 0, time, "KEY" + i, 1L));
      }
    }
    AtomicLong events = new AtomicLong();
    AtomicLong first = new AtomicLong();
    CompletableFuture<Long> nanos = new CompletableFuture<>();
    StreamsBuilder builder = new StreamsBuilder();
    builder.stream(ID, Consumed.with(Serdes.String(), Serdes.Long()))
        .process(
            KafkaWatermarks.alarm(
                Trial.STORE,
                Watermarks.<Long>max(KafkaWatermarks.recordTime(ofSeconds(5))),
                Alarm.silentFor(ofSeconds(5)),
                Serdes.String(),
                Serdes.Long()))
        .foreach(
            (key, event) -> {
              first.compareAndSet(0, System.nanoTime());
              if (events.incrementAndGet() == KEYS) {
                nanos.complete(System.nanoTime() - first.get());
              }
            });

    Properties settings = new Properties();
    settings.put(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG, brokers);
    settings.put(StreamsConfig.APPLICATION_ID_CONFIG, ID);
    settings.put(StreamsConfig.STATE_DIR_CONFIG, folder.resolve("state").toString());
    settings.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
    try (KafkaStreams streams = new KafkaStreams(builder.build(), settings)) {
      // A transaction that times out fences its producer, and the task starts again.
      streams.setStateListener(
          (state, before) -> {
            if (before == KafkaStreams.State.RUNNING && events.get() > 0) {
              nanos.completeExceptionally(
                  new IllegalStateException("the task stopped after " + events + " events"));
            }
          });
      streams.start();
      return String.format(
          Locale.ROOT,
          "%,d silent keys were reported in %.0f s, and no transaction timed out.",
          KEYS,
          nanos.get(30, TimeUnit.MINUTES) / 1e9);
    }
  }
}
