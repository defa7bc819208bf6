package io.github.watermarks.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;
import static org.awaitility.Awaitility.await;

import io.github.watermarks.PeriodResult;
import io.github.watermarks.Resumable;
import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.ApplicationRunner;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Sinks;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A process of its own, which is killed. */
@Timeout(300)
class KillTest {

  @AutoClose private final Processes processes = new Processes();
  @AutoClose private final FakePeers fakes = new FakePeers();
  @TempDir private Path folder;

  /** Counts the values that it gets in each hour of their own time. */
  @RestController
  static class Hours {
    private final Sinks.Many<Long> seconds = Sinks.many().unicast().onBackpressureBuffer();
    private final List<Long> counts = new CopyOnWriteArrayList<>();

    @Bean
    Resumable<Long, PeriodResult<Summary>> hourly() {
      return Resumable.of(
          Watermarks.tumbling(
              Watermarks.<Long>movingSummary(
                  Window.eventTime(
                      Duration.ofHours(1), (Long second) -> Instant.ofEpochSecond(second)))));
    }

    @Bean
    ApplicationRunner report(Resumable<Long, PeriodResult<Summary>> hourly) {
      return arguments ->
          seconds.asFlux().transform(hourly).subscribe(hour -> counts.add(hour.value().count()));
    }

    @GetMapping("/seconds")
    List<Long> feed(@RequestParam long from, @RequestParam long to) {
      LongStream.range(from, to).forEach(second -> seconds.tryEmitNext(second).orThrow());
      return counts;
    }
  }

  @Test
  void aResumableBeanGoesOnWithNoCode() throws Exception {
    String[] settings = {
      "--spring.main.sources=" + Hours.class.getName(),
      "--watermarks.state.directory=" + folder,
      "--watermarks.state.save-every=100ms"
    };
    Process first = processes.launch(Processes.CLASS_PATH, settings);
    assertThat(Service.json(Processes.urlOf(first) + "/seconds?from=0&to=3000")).isEmpty();
    // Then a whole save has begun and ended since those values.
    for (int i = 0; i < 3; i++) {
      FileTime before = savedAt();
      await().atMost(Service.PATIENCE).until(() -> !savedAt().equals(before));
    }
    first.destroyForcibly().waitFor();

    assertThat(
            Service.json(
                Processes.urlOf(processes.launch(Processes.CLASS_PATH, settings))
                    + "/seconds?from=3000&to=3601"))
        .hasToString("[3600]");
  }

  @Test
  @Tag("alertmanager")
  void anAlertGoesOnFiringIsToldOnceAndClearsInARealAlertmanager() throws Exception {
    List<String> notices = new CopyOnWriteArrayList<>();
    String webhook =
        fakes.add(
            "/hook",
            exchange -> {
              notices.add(
                  new JsonMapper()
                      .readTree(exchange.getRequestBody().readAllBytes())
                      .get("firing")
                      .asString());
              FakePeers.answer(exchange, new byte[] {'k'});
            });
    List<String> alertmanagers = List.of(alertmanager("one"), alertmanager("two"));
    String[] settings = {
      "--spring.application.name=shop",
      "--watermarks.instance-name=shop-2",
      "--watermarks.state.directory=" + folder,
      "--watermarks.state.save-every=1h",
      "--watermarks.objectives.orders.tags.uri=/orders/{id}",
      "--watermarks.objectives.orders.window=1m",
      "--watermarks.notify.webhook=" + webhook,
      "--watermarks.notify.alertmanager=" + String.join(",", alertmanagers),
      "--watermarks.notify.page-url=https://ops.example/ui"
    };

    Process first = processes.launch(settings);
    String firstUrl = Processes.urlOf(first);
    IntStream.range(0, 3).forEach(i -> Service.status(firstUrl + "/orders/0"));
    for (String alertmanager : alertmanagers) {
      Service.eventually(
          () ->
              assertThat(alertsIn(alertmanager))
                  .map(
                      alert ->
                          alert.get("labels") + " " + alert.at("/annotations/summary").asString())
                  .containsExactly(
                      "{\"alertname\":\"orders\",\"application\":\"shop\",\"instance\":\"shop-2\"} GET /orders/{id}: 3 of 3 requests failed or took over 10 s, and 1% may"));
    }
    Service.eventually(() -> assertThat(notices).hasSize(1));
    Service.eventually(
        () ->
            assertThat(contentOf(folder.resolve("notices.state").toFile()))
                .doesNotContain("orders"));
    first.destroyForcibly().waitFor();

    String secondUrl = Processes.urlOf(processes.launch(settings));
    JsonNode objective = Service.json(secondUrl + "/actuator/watermarks").at("/objectives/0");
    assertThat(objective.get("firing") + " " + objective.has("note")).isEqualTo("true false");
    Service.eventually(
        () -> {
          IntStream.range(0, 100).forEach(i -> Service.status(secondUrl + "/orders/1"));
          assertThat(notices).containsExactly("true", "false");
        });
    alertmanagers.forEach(
        alertmanager -> Service.eventually(() -> assertThat(alertsIn(alertmanager)).isEmpty()));
  }

  private FileTime savedAt() throws IOException {
    Path file = folder.resolve("series.state");
    return Files.exists(file) ? Files.getLastModifiedTime(file) : FileTime.fromMillis(0);
  }

  private static JsonNode alertsIn(String alertmanager) {
    return Service.json(alertmanager + "/api/v2/alerts");
  }

  /** On loopback, and in no cluster. */
  private String alertmanager(String name) throws IOException {
    Path own = Files.createDirectory(folder.resolve(name));
    Path settings =
        Files.writeString(
            own.resolve("settings.yml"),
            "{route: {receiver: nobody}, receivers: [{name: nobody}]}");
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    processes.start(
        "prometheus-alertmanager",
        "--config.file=" + settings,
        "--storage.path=" + own,
        "--web.listen-address=127.0.0.1:" + port,
        "--cluster.listen-address=");
    String url = "http://127.0.0.1:" + port;
    await().ignoreExceptions().atMost(Service.PATIENCE).until(() -> alertsIn(url).isEmpty());
    return url;
  }
}
