package io.github.watermarks.dashboard.series;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMinutes;
import static org.awaitility.Awaitility.await;

import io.github.watermarks.dashboard.DashboardApplication;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.http.MediaType;
import org.springframework.test.web.reactive.server.WebTestClient;

/** The service in a process of its own, stopped kindly and then killed. */
@Timeout(180)
class RestartTest {

  @TempDir Path folder;

  private Process service;
  private WebTestClient client;

  @AfterEach
  void kill() throws InterruptedException {
    service.destroyForcibly().waitFor();
  }

  @Test
  void theSeriesSurviveAShutdownAndAKill() throws Exception {
    start("1h");
    post("[3, 9, 4]");
    service.destroy();
    service.waitFor();

    start("100ms");
    expect("{'high': 9, 'allTimeHigh': 9, 'summary': {'count': 3}}");
    post("[1]");
    // The second save from now on is sure to have begun after the post.
    Set<FileTime> saves = new HashSet<>();
    await().atMost(ofMinutes(1)).until(() -> saves.add(lastSave()) && saves.size() == 3);
    kill();

    start("1h");
    expect("{'high': 9, 'low': 1, 'summary': {'count': 4}}");
  }

  private void start(String saveEvery) throws IOException {
    service =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                DashboardApplication.class.getName(),
                "--server.port=0",
                "--dashboard.window=1h",
                "--dashboard.state-file=" + file(),
                "--dashboard.save-every=" + saveEvery)
            .redirectErrorStream(true)
            .start();
    String greeting = "Dashboard at ";
    String line =
        service
            .inputReader(UTF_8)
            .lines()
            .filter(each -> each.startsWith(greeting))
            .findFirst()
            .orElseThrow();
    client =
        WebTestClient.bindToServer()
            .baseUrl(line.substring(greeting.length()) + "api/series/prices")
            .responseTimeout(ofMinutes(1))
            .build();
  }

  private FileTime lastSave() throws IOException {
    try (Stream<Path> files = Files.list(Path.of(file() + ".d"))) {
      return Files.getLastModifiedTime(
          files
              .filter(file -> file.getFileName().toString().matches("bean-seriesStore.*state"))
              .findFirst()
              .orElseThrow());
    }
  }

  private void post(String values) {
    client
        .post()
        .contentType(MediaType.APPLICATION_JSON)
        .bodyValue(values)
        .exchange()
        .expectStatus()
        .isOk()
        .expectBody();
  }

  private void expect(String json) {
    client.get().exchange().expectBody().json(json);
  }

  private Path file() {
    return folder.resolve("new folder").resolve("state");
  }
}
