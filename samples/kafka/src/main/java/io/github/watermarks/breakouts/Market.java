package io.github.watermarks.breakouts;

import io.github.watermarks.KeyedHighWaterMark;
import io.github.watermarks.KeyedTracker;
import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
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
import reactor.core.Disposable;
import reactor.core.publisher.Sinks;

/** Sends a random walk for each symbol, and works out locally what must come back. */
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

  private final Sinks.Many<Quote> quotes = Sinks.many().unicast().onBackpressureBuffer();
  private final Disposable alarms;

  /** The market's own, which began a day ago and moves five seconds with each tick. */
  private Instant time = Instant.now().minus(Duration.ofDays(1)).truncatedTo(ChronoUnit.SECONDS);

  private record Quote(String symbol, Instant time, long cents) {}

  Market(String brokers, Topics topics) {
    WindowStatistic<Quote, Double> range =
        Watermarks.movingSummary(Window.eventTime(Duration.ofMinutes(1), Quote::time), Quote::cents)
            .map(Summary::range);
    this.alarms =
        quotes
            .asFlux()
            .transform(Watermarks.alarmPerKey(Quote::symbol, range, Breakouts.RESTLESS))
            .subscribe(
                event ->
                    expected.add(
                        topics.alarms(), event.key(), Breakouts.signedTime(event.value())));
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
    time = time.plusSeconds(5);
    for (int i = 0; i < SYMBOLS; i++) {
      String symbol = "S" + (1000 + i);
      cents[i] += random.nextInt(21) - 10;
      sends.add(
          producer.send(
              new ProducerRecord<>(topics.prices(), null, time.toEpochMilli(), symbol, cents[i])));
      quotes.tryEmitNext(new Quote(symbol, time, cents[i])).orThrow();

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
    alarms.dispose();
    producer.close();
  }
}
