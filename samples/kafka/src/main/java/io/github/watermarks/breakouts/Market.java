package io.github.watermarks.breakouts;

import io.github.watermarks.KeyedHighWaterMark;
import io.github.watermarks.KeyedTracker;
import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.stream.LongStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.Serdes;

/** Sends a random walk for each symbol, and works out with local trackers what must come back. */
final class Market implements AutoCloseable {

  static final int SYMBOLS = 200;

  final Ledger expected = new Ledger();

  private final Topics topics;
  private final Producer<String, Long> producer;
  private final Random random = new Random(1);
  private final long[] cents = LongStream.range(0, SYMBOLS).map(i -> 10_000 + 100 * i).toArray();
  private final KeyedHighWaterMark<String, Long> highs = KeyedHighWaterMark.of(Breakouts.LAST_50);
  private final KeyedTracker<String, Long, Summary> summaries =
      KeyedTracker.of(Watermarks.movingSummary(Breakouts.LAST_50));

  Market(String brokers, Topics topics) {
    this.topics = topics;
    // One request at a time: a partition that is not ready could refuse one and take the next.
    Map<String, Object> settings =
        Map.of("bootstrap.servers", brokers, "max.in.flight.requests.per.connection", 1);
    this.producer =
        new KafkaProducer<>(settings, Serdes.String().serializer(), Serdes.Long().serializer());
  }

  /** Sends a price for each symbol, and waits until the brokers have them all. */
  void tick() throws ExecutionException, InterruptedException {
    List<Future<?>> sends = new ArrayList<>();
    for (int i = 0; i < SYMBOLS; i++) {
      String symbol = "S" + (1000 + i);
      cents[i] += random.nextInt(21) - 10;
      sends.add(producer.send(new ProducerRecord<>(topics.prices(), symbol, cents[i])));

      if (highs.store(symbol, cents[i])) {
        expected.add(topics.breakouts(), symbol, cents[i]);
      }
      summaries.store(symbol, cents[i]);
      summaries
          .value(symbol)
          .ifPresent(summary -> expected.add(topics.sums(), symbol, (long) summary.sum()));
    }
    for (Future<?> send : sends) {
      send.get();
    }
  }

  @Override
  public void close() {
    producer.close();
  }
}
