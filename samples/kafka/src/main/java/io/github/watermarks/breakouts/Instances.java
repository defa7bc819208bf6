package io.github.watermarks.breakouts;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The instances of one application, each in a JVM of its own. */
final class Instances implements AutoCloseable {

  private final Map<String, Process> running = new HashMap<>();
  private final Class<?> main;
  private final String brokers;
  private final String application;
  private final Path folder;

  Instances(Class<?> main, String brokers, String application, Path folder) {
    this.main = main;
    this.brokers = brokers;
    this.application = application;
    this.folder = folder;
  }

  /** Each setting is one of Kafka's, as in {@code num.standby.replicas=1}. */
  void start(String name, String... settings) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-XX:TieredStopAtLevel=1",
                "--enable-native-access=ALL-UNNAMED",
                // RocksDB unpacks itself there, and a killed JVM cannot tidy up.
                "-Djava.io.tmpdir=" + folder,
                "-cp",
                System.getProperty("java.class.path"),
                main.getName(),
                brokers,
                application,
                name,
                folder.resolve(name).toString()));
    command.addAll(List.of(settings));
    running.put(
        name,
        new ProcessBuilder(command)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start());
  }

  Set<String> names() {
    return running.keySet();
  }

  long pid(String name) {
    return requireNonNull(running.get(name)).pid();
  }

  /** As {@code kill -9} does. */
  void kill(String name) {
    requireNonNull(running.remove(name)).destroyForcibly().onExit().join();
  }

  void killAll() {
    List.copyOf(names()).forEach(this::kill);
  }

  @Override
  public void close() {
    killAll();
  }
}
