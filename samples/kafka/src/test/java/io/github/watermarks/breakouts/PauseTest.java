package io.github.watermarks.breakouts;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import io.github.watermarks.kafka.KafkaWatermarks;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Produced;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/**
 * Under at-least-once, an instance is stopped for longer than its session, and then goes on with
 * the records in its hands.
 */
@EnabledOnOs({OS.LINUX, OS.MAC})
class PauseTest {

  private static final int KEYS = 40;
  private static final Duration PATIENCE = Duration.ofMinutes(2);
  private static final String[] SETTINGS = {
    "processing.guarantee=at_least_once", "num.standby.replicas=1", "commit.interval.ms=1000"
  };

  /** Counts each key's records. Each is a bit of its own, so that a repeat cannot hide a loss. */
  public static final class Counter {
    private Counter() {}

    public static void main(String[] args) throws IOException {
      Topics topics = new Topics(args[1]);
      WindowStatistic<Long, Integer> count =
          Watermarks.<Long, BigInteger>movingReduce(
                  Window.all(),
                  number -> BigInteger.ONE.shiftLeft(number.intValue()),
                  BigInteger::or)
              .map(BigInteger::bitCount);
      StreamsBuilder builder = new StreamsBuilder();
      builder.stream(topics.prices(), Consumed.with(Serdes.String(), Serdes.Long()))
          .peek((key, number) -> stopIfAsked(key, args[2]))
          .processValues(KafkaWatermarks.perKey("counts", count, Serdes.String(), Serdes.Long()))
          .mapValues(total -> args[2] + " " + total)
          .to(topics.sums(), Produced.with(Serdes.String(), Serdes.String()));
      Breakouts.run(builder.build(), args);
    }

    private static void stopIfAsked(String key, String instance) {
      if (key.startsWith("stop " + instance) && HAS_STOPPED.compareAndSet(false, true)) {
        signal("STOP", ProcessHandle.current().pid());
      }
    }
  }

  private static final AtomicBoolean HAS_STOPPED = new AtomicBoolean();

  private final Topics topics = new Topics("pauses");
  private final Map<String, String> latest = new HashMap<>();
  private long sent;

  @Test
  void itsLateWritesCostNoRecord(@TempDir Path folder) throws Exception {
    try (LocalBroker broker = new LocalBroker(folder.resolve("broker"));
        Admin admin = Admin.create(Map.of("bootstrap.servers", broker.address()));
        var producer =
            new KafkaProducer<>(
                Map.of(
                    "bootstrap.servers",
                    broker.address(),
                    "max.in.flight.requests.per.connection",
                    1,
                    "linger.ms",
                    1000),
                Serdes.String().serializer(),
                Serdes.Long().serializer());
        var consumer =
            new KafkaConsumer<>(
                Map.of(
                    "bootstrap.servers",
                    broker.address(),
                    "group.id",
                    "reader",
                    "auto.offset.reset",
                    "earliest"),
                Serdes.String().deserializer(),
                Serdes.String().deserializer());
        Instances instances =
            new Instances(Counter.class, broker.address(), topics.application(), folder)) {
      topics.create(admin);
      consumer.subscribe(List.of(topics.sums()));
      instances.start("A", SETTINGS);
      instances.start("B", SETTINGS);
      do {
        sendAndAwait(producer, consumer, 1);
      } while (latest.values().stream().distinct().count() < 2);

      // In one batch for each partition, so that A has the others in hand when it stops.
      IntStream.range(0, 4)
          .forEach(
              partition -> {
                var unused =
                    producer.send(
                        new ProducerRecord<>(topics.prices(), partition, "stop A" + partition, 0L));
              });
      sendAndAwait(producer, consumer, 45);
      sendAndAwait(producer, consumer, 100);
      assertThat(latest.values()).containsOnly("B " + sent);

      signal("CONT", instances.pid("A"));
      await(consumer, () -> latest.values().stream().anyMatch(result -> result.startsWith("A")));
      awaitCommits(admin, consumer);
      instances.killAll();
      instances.start("C", SETTINGS);
      latest.clear();
      send(producer, 1);
      await(
          consumer,
          () -> latest.values().stream().filter(result -> result.startsWith("C")).count() == KEYS);

      assertThat(latest.values()).containsOnly("C " + sent);
    }
  }

  private void sendAndAwait(
      Producer<String, Long> producer, Consumer<String, String> consumer, int rounds) {
    send(producer, rounds);
    await(
        consumer,
        () ->
            latest.values().stream().filter(result -> result.endsWith(" " + sent)).count() == KEYS);
  }

  private void send(Producer<String, Long> producer, int rounds) {
    for (int round = 0; round < rounds; round++, sent++) {
      for (int key = 0; key < KEYS; key++) {
        var unused = producer.send(new ProducerRecord<>(topics.prices(), "key" + key, sent));
      }
    }
    producer.flush();
  }

  /** So that C does no record again, which could make up for a loss. */
  private void awaitCommits(Admin admin, Consumer<String, String> consumer) {
    await(
        consumer,
        () ->
            admin
                    .listConsumerGroupOffsets(topics.application())
                    .partitionsToOffsetAndMetadata()
                    .toCompletionStage()
                    .toCompletableFuture()
                    .join()
                    .values()
                    .stream()
                    .mapToLong(OffsetAndMetadata::offset)
                    .sum()
                == KEYS * sent + 4);
  }

  private void await(Consumer<String, String> consumer, BooleanSupplier isDone) {
    Instant deadline = Instant.now().plus(PATIENCE);
    while (!isDone.getAsBoolean()) {
      assertThat(Instant.now()).as("results so far: %s", latest).isBefore(deadline);
      consumer
          .poll(ofMillis(100))
          .forEach(
              result -> {
                if (result.key().startsWith("key")) {
                  latest.put(result.key(), result.value());
                }
              });
    }
  }

  private static void signal(String name, long pid) {
    try {
      new ProcessBuilder("sh", "-c", "kill -" + name + " " + pid).start().onExit().join();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
