package io.github.watermarks.breakouts;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.admin.Admin;

/** Instances in JVMs of their own, with prices going in and results coming out. */
final class Run implements AutoCloseable {

  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private final Topics topics = new Topics("breakouts-" + UUID.randomUUID());
  private final Instances instances;
  private final Admin admin;
  private final Market market;
  private final Results results;

  Run(String brokers, Path folder) {
    this.instances = new Instances(Breakouts.class, brokers, topics.application(), folder);
    this.admin = Admin.create(Map.of("bootstrap.servers", brokers));
    topics.create(admin);
    this.market = new Market(brokers, topics);
    this.results = new Results(brokers, topics);
  }

  void start(String name, String... settings) throws IOException {
    instances.start(name, settings);
  }

  /** As {@code kill -9} does, just after more prices have been sent. */
  void kill(String name) throws ExecutionException, InterruptedException {
    market.tick();
    instances.kill(name);
  }

  /** Sends prices until the running instances have all symbols between them, and each has some. */
  Map<String, Long> streamUntilShared()
      throws ExecutionException, InterruptedException, TimeoutException {
    Instant deadline = Instant.now().plus(PATIENCE);
    while (Instant.now().isBefore(deadline)) {
      market.tick();
      results.read(Duration.ofMillis(50));
      Map<String, Long> shares = new TreeMap<>();
      instances.names().forEach(name -> shares.put(name, results.symbolsOn(name)));
      if (!shares.containsValue(0L)
          && shares.values().stream().mapToLong(n -> n).sum() == Market.SYMBOLS) {
        return shares;
      }
    }
    throw new TimeoutException(
        "the instances " + instances.names() + " did not take up the symbols");
  }

  /**
   * Waits for the last results, and returns where they differ from those that were worked out
   * locally.
   */
  List<String> differences() {
    Instant deadline = Instant.now().plus(PATIENCE);
    while (resultCount() < market.expected.size() && Instant.now().isBefore(deadline)) {
      results.read(Duration.ofMillis(100));
    }
    // Time for any that should not come.
    results.read(Duration.ofSeconds(1));
    return results.received.differencesFrom(market.expected);
  }

  /**
   * Waits for the last events of the alarm, and returns the symbols that lack one. Repeats do not
   * matter here.
   */
  List<String> missingAlarms() {
    Instant deadline = Instant.now().plus(PATIENCE);
    while (!results.received.missing(market.expected, topics.alarms()).isEmpty()
        && Instant.now().isBefore(deadline)) {
      results.read(Duration.ofMillis(100));
    }
    return results.received.missing(market.expected, topics.alarms());
  }

  int alarmCount() {
    return results.alarms;
  }

  int resultCount() {
    return results.received.size();
  }

  @Override
  public void close() {
    instances.close();
    market.close();
    results.close();
    topics.delete(admin);
    admin.close();
  }
}
