package io.github.watermarks.breakouts;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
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
  private final Map<String, Process> instances = new HashMap<>();
  private final String brokers;
  private final Path folder;
  private final Admin admin;
  private final Market market;
  private final Results results;

  Run(String brokers, Path folder) {
    this.brokers = brokers;
    this.folder = folder;
    this.admin = Admin.create(Map.of("bootstrap.servers", brokers));
    topics.create(admin);
    this.market = new Market(brokers, topics);
    this.results = new Results(brokers, topics);
  }

  void start(String name) throws IOException {
    instances.put(
        name,
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-XX:TieredStopAtLevel=1",
                "--enable-native-access=ALL-UNNAMED",
                // RocksDB unpacks itself there, and a killed JVM cannot tidy up.
                "-Djava.io.tmpdir=" + folder,
                "-cp",
                System.getProperty("java.class.path"),
                Breakouts.class.getName(),
                brokers,
                topics.application(),
                name,
                folder.resolve(name).toString())
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start());
  }

  /** As {@code kill -9} does, just after more prices have been sent. */
  void kill(String name) throws ExecutionException, InterruptedException {
    market.tick();
    requireNonNull(instances.remove(name)).destroyForcibly().waitFor();
  }

  /** Sends prices until the running instances have all symbols between them, and each has some. */
  Map<String, Long> streamUntilShared()
      throws ExecutionException, InterruptedException, TimeoutException {
    Instant deadline = Instant.now().plus(PATIENCE);
    while (Instant.now().isBefore(deadline)) {
      market.tick();
      results.read(Duration.ofMillis(50));
      Map<String, Long> shares = new TreeMap<>();
      instances.keySet().forEach(name -> shares.put(name, results.symbolsOn(name)));
      if (!shares.containsValue(0L)
          && shares.values().stream().mapToLong(n -> n).sum() == Market.SYMBOLS) {
        return shares;
      }
    }
    throw new TimeoutException(
        "the instances " + instances.keySet() + " did not take up the symbols");
  }

  /** Waits for the last results, and returns where they differ from those of local trackers. */
  List<String> differences() {
    Instant deadline = Instant.now().plus(PATIENCE);
    while (resultCount() < market.expected.size() && Instant.now().isBefore(deadline)) {
      results.read(Duration.ofMillis(100));
    }
    // Time for any that should not come.
    results.read(Duration.ofSeconds(1));
    return results.received.differencesFrom(market.expected);
  }

  int resultCount() {
    return results.received.size();
  }

  @Override
  public void close() {
    instances.values().forEach(instance -> instance.destroyForcibly().onExit().join());
    market.close();
    results.close();
    topics.delete(admin);
    admin.close();
  }
}
