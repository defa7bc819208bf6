package io.github.watermarks.breakouts;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.Serdes;

/** Reads what the instances have committed, and prints some of the breakouts and alarms. */
final class Results implements AutoCloseable {

  private static final int PRINT_EVERY = 150;

  final Ledger received = new Ledger();

  private final Topics topics;
  private final KafkaConsumer<String, String> consumer;
  private final Map<String, String> instanceOfSymbol = new HashMap<>();
  private int breakouts;
  int alarms;

  Results(String brokers, Topics topics) {
    this.topics = topics;
    Map<String, Object> settings =
        Map.of(
            "bootstrap.servers",
            brokers,
            "group.id",
            topics.application() + "-reader",
            "isolation.level",
            "read_committed",
            "auto.offset.reset",
            "earliest",
            "enable.auto.commit",
            false);
    this.consumer =
        new KafkaConsumer<>(
            settings, Serdes.String().deserializer(), Serdes.String().deserializer());
    consumer.subscribe(List.of(topics.breakouts(), topics.sums(), topics.alarms()));
  }

  /** Reads for this long. */
  void read(Duration time) {
    long end = System.nanoTime() + time.toNanos();
    for (long left = time.toNanos(); left > 0; left = end - System.nanoTime()) {
      consumer.poll(Duration.ofNanos(left)).forEach(this::take);
    }
  }

  /** How many symbols had their latest result from this instance. */
  long symbolsOn(String instance) {
    return instanceOfSymbol.values().stream().filter(instance::equals).count();
  }

  private void take(ConsumerRecord<String, String> result) {
    String[] parts = result.value().split(" ", 2);
    long value = Long.parseLong(parts[1]);
    received.add(result.topic(), result.key(), value);
    if (result.topic().equals(topics.sums())) {
      instanceOfSymbol.put(result.key(), parts[0]);
    } else if (result.topic().equals(topics.alarms())) {
      if (++alarms % PRINT_EVERY == 0) {
        System.out.printf(
            Locale.ROOT,
            "  alarm    %5d: %s is %s, on %s%n",
            alarms,
            result.key(),
            value > 0 ? "restless" : "calm",
            parts[0]);
      }
    } else if (++breakouts % PRINT_EVERY == 0) {
      System.out.printf(
          Locale.ROOT,
          "  breakout %5d: %s at %.2f, on %s%n",
          breakouts,
          result.key(),
          value / 100.0,
          parts[0]);
    }
  }

  @Override
  public void close() {
    consumer.close();
  }
}
