package io.github.watermarks.spring;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Runs the {@link Service}, or another program, in processes of its own. */
final class Processes implements AutoCloseable {
  static final List<String> CLASS_PATH =
      List.of(System.getProperty("java.class.path").split(File.pathSeparator));

  private final List<Process> processes = new ArrayList<>();

  Process launch(String... settings) throws IOException {
    return launch(
        CLASS_PATH,
        Stream.concat(
                Stream.of(settings), Stream.of("--spring.main.sources=" + Feed.class.getName()))
            .toArray(String[]::new));
  }

  Process launch(List<String> classPath, String... settings) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                String.join(File.pathSeparator, classPath),
                Service.class.getName()));
    command.addAll(List.of(settings));
    processes.add(new ProcessBuilder(command).redirectErrorStream(true).start());
    return processes.get(processes.size() - 1);
  }

  void start(String... command) throws IOException {
    processes.add(
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start());
  }

  static String urlOf(Process process) {
    String greeting = "Listening at ";
    return process
        .inputReader(UTF_8)
        .lines()
        .filter(line -> line.startsWith(greeting))
        .findFirst()
        .orElseThrow()
        .substring(greeting.length());
  }

  @Override
  public void close() {
    processes.forEach(process -> process.destroyForcibly().onExit().join());
  }
}
