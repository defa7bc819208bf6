package io.github.watermarks.breakouts;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.apache.kafka.common.utils.Utils;

/** Runs two instances, kills one, and checks that no result was lost or repeated. */
public final class Demo {

  private Demo() {}

  public static void main(String[] args) throws Exception {
    String brokers = Objects.requireNonNullElse(System.getenv("KAFKA_BOOTSTRAP_SERVERS"), "");
    Path folder = Files.createTempDirectory("breakouts");
    boolean right;
    try (LocalBroker local = brokers.isBlank() ? new LocalBroker(folder.resolve("broker")) : null;
        Run run = new Run(local == null ? brokers : local.address(), folder)) {
      right = show(run);
    } finally {
      Utils.delete(folder.toFile());
    }
    System.exit(right ? 0 : 1);
  }

  private static boolean show(Run run) throws Exception {
    System.out.println(
        "Streaming the prices of " + Market.SYMBOLS + " symbols to instances A and B.");
    run.start("A");
    run.start("B");
    System.out.println("Symbols on each instance: " + run.streamUntilShared());

    System.out.println("Killing A. B will restore its windows and alarms from the changelog.");
    run.kill("A");
    System.out.println("Symbols on each instance: " + run.streamUntilShared());

    List<String> differences = run.differences();
    System.out.println(
        differences.isEmpty()
            ? "All "
                + run.resultCount()
                + " breakouts, moving sums and alarms equal those that were worked out locally."
            : "WRONG results for " + differences);
    return differences.isEmpty();
  }
}
