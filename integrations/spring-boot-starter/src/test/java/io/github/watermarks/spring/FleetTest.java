package io.github.watermarks.spring;

import static io.github.watermarks.spring.FakePeers.answer;
import static io.github.watermarks.spring.FakePeers.reply;
import static io.github.watermarks.spring.Processes.urlOf;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import io.github.watermarks.Watermarks;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import tools.jackson.databind.JsonNode;

/** Three instances in processes of their own, beside peers that misbehave. */
@Timeout(300)
class FleetTest {

  @AutoClose private final Processes processes = new Processes();
  @AutoClose private final FakePeers fakes = new FakePeers();
  private final AtomicInteger redirectsFollowed = new AtomicInteger();
  @TempDir private Path folder;

  @Test
  void anyInstanceGivesTheFleetsP99AndNamesThePeersThatFail() throws Exception {
    String[] savingOften = {
      "--watermarks.state.directory=" + folder, "--watermarks.state.save-every=100ms"
    };
    Process fast =
        processes.launch(
            "--watermarks.fleet.peers="
                + fakes.add(
                    "/further",
                    exchange ->
                        redirectsFollowed.addAndGet(
                            exchange.getRequestURI().getQuery() == null ? 1 : 0)));
    Process slow = processes.launch(savingOften);
    String fastUrl = urlOf(fast);
    String slowUrl = urlOf(slow);
    String endpoint = "/actuator/watermarks";
    List<String> peers =
        new ArrayList<>(List.of(fastUrl + endpoint, fastUrl + endpoint + "/", slowUrl + endpoint));
    peers.addAll(misbehaving());
    String asked =
        urlOf(
            processes.launch(
                "--watermarks.fleet.peers=" + String.join(",", peers),
                "--watermarks.fleet.timeout=5s",
                "--watermarks.fleet.max-reply=1MB"));
    feed(asked, 9000, 20);
    feed(fastUrl, 9000, 22);
    feed(slowUrl, 600, 400);

    JsonNode fleet = Service.json(asked + endpoint + "/fleet");

    double[] all =
        Stream.of(
                Service.latencies(9000, 20),
                Service.latencies(9000, 22),
                Service.latencies(600, 400))
            .flatMapToDouble(Arrays::stream)
            .sorted()
            .toArray();
    double rank = 0.99 * (all.length - 1);
    double p99 = all[(int) rank] + rank % 1 * (all[(int) rank + 1] - all[(int) rank]);
    assertThat(fed(fleet).get("count").asInt()).isEqualTo(all.length);
    assertThat(fed(fleet).get("p99").asDouble()).isCloseTo(p99, withinPercentage(1));
    assertThat(fleet.get("peers")).map(peer -> peer.get("url").asString()).isEqualTo(peers);
    assertThat(fleet.get("peers"))
        .map(peer -> peer.get("merged").asBoolean() ? "merged" : peer.get("problem").asString())
        .containsExactly(
            "merged",
            "merged",
            "merged",
            "no answer in 5s",
            "unreadable answer: it does not start with RWPR",
            "answered with more than 1048576 bytes (watermarks.fleet.max-reply)",
            "answered with the status 302",
            "has other windows: 2h",
            "unreadable answer: it has figures that no instance could have");
    assertThat(redirectsFollowed).as("nor does a peer ask its own peers").hasValue(0);

    // The saves have had the hanging peer's five seconds, and more.
    Path saved = folder.resolve("series.state");
    await().until(() -> new String(Files.readAllBytes(saved), UTF_8).contains("fed"));
    slow.destroyForcibly().waitFor();
    Process successor = processes.launch(savingOften);
    fleet = Service.json(asked + endpoint + "/fleet");

    assertThat(fed(fleet).get("count").asInt()).isEqualTo(18_000);
    assertThat(fleet.at("/peers/2/merged").asBoolean()).isFalse();
    assertThat(fed(Service.json(urlOf(successor) + endpoint)).get("count").asInt()).isEqualTo(600);
  }

  @Test
  void peersAreReachedWithAnSslBundle() throws Exception {
    Path keys = folder.resolve("keys.p12");
    new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
            "-genkeypair",
            "-keyalg",
            "EC",
            "-dname",
            "CN=shop",
            "-ext",
            "san=ip:127.0.0.1",
            "-keystore",
            keys.toString(),
            "-storepass",
            "secret")
        .start()
        .waitFor();
    List<String> bundle =
        Stream.of("keystore", "truststore")
            .flatMap(
                store ->
                    Stream.of(
                        "--spring.ssl.bundle.jks.own." + store + ".location=file:" + keys,
                        "--spring.ssl.bundle.jks.own." + store + ".password=secret"))
            .toList();

    try (var peer =
            Service.start(
                WebApplicationType.REACTIVE,
                with(bundle, "--server.ssl.bundle=own", "--server.ssl.client-auth=need"));
        var asked =
            Service.start(
                WebApplicationType.REACTIVE,
                with(
                    bundle,
                    "--watermarks.fleet.ssl-bundle=own",
                    "--watermarks.fleet.timeout=1m",
                    "--watermarks.fleet.peers="
                        + Service.urlOf(peer).replace("http:", "https:")
                        + "/actuator/watermarks"))) {
      assertThat(
              Service.json(Service.urlOf(asked) + "/actuator/watermarks/fleet")
                  .at("/peers/0/merged")
                  .asBoolean())
          .isTrue();
    }
  }

  @Test
  void anInstanceThatCannotAskItselfIsNotLeftOut() {
    List<URI> peers = new CopyOnWriteArrayList<>();
    try (var alone =
        new SpringApplicationBuilder(Service.class)
            .web(WebApplicationType.REACTIVE)
            .initializers(
                context ->
                    context.getBeanFactory().registerSingleton("peers", (FleetPeers) () -> peers))
            .run("--watermarks.fleet.timeout=1m")) {
      peers.addAll(
          List.of(
              URI.create(Service.urlOf(alone) + "/elsewhere"),
              URI.create("http://127.0.0.1:" + fakes.port())));

      assertThat(Service.json(Service.urlOf(alone) + "/actuator/watermarks/fleet").get("peers"))
          .map(peer -> peer.get("merged").asBoolean())
          .containsExactly(true, false);
    }
  }

  private static String[] with(List<String> common, String... more) {
    return Stream.concat(common.stream(), Stream.of(more)).toArray(String[]::new);
  }

  @Test
  @EnabledIfSystemProperty(
      named = "released",
      matches = ".+",
      disabledReason = "needs the jars that .ci/released-jars builds")
  void anOldAndANewInstanceWorkInOneFleetWhicheverIsAsked() throws IOException {
    Path jars = Path.of(System.getProperty("released"));
    List<String> oldPath =
        new ArrayList<>(
            List.of(
                jars + "/reactor-watermarks.jar",
                jars + "/reactor-watermarks-spring-boot-starter.jar"));
    Processes.CLASS_PATH.stream().filter(entry -> !isOurs(entry)).forEach(oldPath::add);
    List<URI> oldPeer = new CopyOnWriteArrayList<>();
    try (var young =
        new SpringApplicationBuilder(Service.class)
            .web(WebApplicationType.REACTIVE)
            .initializers(
                context ->
                    context.getBeanFactory().registerSingleton("peers", (FleetPeers) () -> oldPeer))
            .run("--watermarks.fleet.timeout=1m")) {
      String newUrl = Service.urlOf(young);
      String oldUrl =
          urlOf(
              processes.launch(
                  oldPath,
                  "--watermarks.fleet.peers=" + newUrl + "/actuator/watermarks",
                  "--watermarks.fleet.timeout=1m"));
      oldPeer.add(URI.create(oldUrl + "/actuator/watermarks"));
      Stream.of(oldUrl + "/orders/1", oldUrl + "/orders/0", newUrl + "/orders/0")
          .forEach(Service::status);

      for (String asked : List.of(oldUrl, newUrl)) {
        Service.eventually(
            () ->
                assertThat(Service.json(asked + "/actuator/watermarks/fleet").get("series"))
                    .filteredOn(series -> series.at("/tags/uri").asString().equals("/orders/{id}"))
                    .map(
                        series ->
                            series.at("/windows/15m/count")
                                + " with "
                                + series.at("/windows/15m/errors"))
                    .containsExactly("3 with 2"));
      }

      JsonNode narrowed =
          Service.json(newUrl + "/actuator/watermarks/fleet?tag=uri:/orders/%7Bid%7D");
      assertThat(narrowed.get("series")).hasSize(1);
      assertThat(
              Service.json(newUrl + "/actuator/watermarks/detail?tag=uri:/orders/%7Bid%7D")
                  .at("/series/0/instances"))
          .map(instance -> instance.has("history") + " " + instance.at("/windows/15m/count"))
          .containsExactlyInAnyOrder("true 2", "true 1");
      assertThat(Service.json(newUrl + "/actuator/watermarks/detail?window=1m").toString())
          .doesNotContain("/orders/1");
    }
  }

  private static boolean isOurs(String classPathEntry) {
    return Stream.of(Watermarks.class, Latencies.class)
        .map(
            type ->
                Path.of(
                    URI.create(
                        type.getProtectionDomain().getCodeSource().getLocation().toString())))
        .anyMatch(Path.of(classPathEntry)::equals);
  }

  private List<String> misbehaving() {
    String target = fakes.add("/target", exchange -> redirectsFollowed.incrementAndGet());
    return List.of(
        fakes.add("/hangs", fakes::hang),
        fakes.add(
            "/garbage", exchange -> answer(exchange, "<script>alert(1)</script>".getBytes(UTF_8))),
        fakes.add(
            "/endless",
            exchange -> {
              exchange.sendResponseHeaders(200, 0);
              for (int i = 0; i < 10_000; i++) {
                exchange.getResponseBody().write(new byte[8192]);
              }
            }),
        fakes.add(
            "/redirects",
            exchange -> {
              exchange.getResponseHeaders().add("Location", target);
              exchange.sendResponseHeaders(302, -1);
            }),
        fakes.add("/other", exchange -> answer(exchange, reply(UUID.randomUUID(), ofHours(2), 5))),
        fakes.add(
            "/unsound",
            exchange -> answer(exchange, reply(UUID.randomUUID(), ofMinutes(1), Double.NaN))));
  }

  private static void feed(String url, int count, int median) {
    Service.json(url + "/feed?count=" + count + "&median=" + median);
    Service.json(url + "/actuator/watermarks");
  }

  private static JsonNode fed(JsonNode report) {
    return report.at("/series/0/windows/15m");
  }
}
