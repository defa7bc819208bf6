package io.github.watermarks.spring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import io.github.watermarks.Distribution;
import io.github.watermarks.spring.internal.fleet.FleetProperties;
import io.github.watermarks.spring.internal.fleet.FleetSurvey;
import io.github.watermarks.spring.internal.fleet.PeerClient;
import io.github.watermarks.spring.internal.fleet.PeerReply;
import io.github.watermarks.spring.internal.fleet.Peers;
import io.github.watermarks.spring.internal.latency.SeriesId;
import io.github.watermarks.spring.internal.latency.SeriesTable;
import io.github.watermarks.spring.internal.latency.WindowFigures;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.util.unit.DataSize;
import tools.jackson.databind.JsonNode;

/** Three instances in processes of their own, beside peers that misbehave. */
@Timeout(300)
class FleetTest {

  private final List<Process> processes = new ArrayList<>();
  private final CountDownLatch over = new CountDownLatch(1);
  private final AtomicInteger redirectsFollowed = new AtomicInteger();
  private final ExecutorService handlers = Executors.newCachedThreadPool();
  private HttpServer fakes;

  @TempDir private Path folder;

  @BeforeEach
  void startFakes() throws IOException {
    fakes = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    fakes.setExecutor(handlers);
    fakes.start();
  }

  @AfterEach
  void stopAll() {
    processes.forEach(process -> process.destroyForcibly().onExit().join());
    over.countDown();
    fakes.stop(0);
    handlers.shutdownNow();
  }

  @Test
  void anyInstanceGivesTheFleetsP99AndNamesThePeersThatFail() throws Exception {
    String[] savingOften = {
      "--watermarks.state.directory=" + folder, "--watermarks.state.save-every=100ms"
    };
    Process fast =
        launch(
            "--watermarks.fleet.peers="
                + fake("/further", exchange -> redirectsFollowed.incrementAndGet()));
    Process slow = launch(savingOften);
    String fastUrl = urlOf(fast);
    String slowUrl = urlOf(slow);
    String endpoint = "/actuator/watermarks";
    List<String> peers =
        new ArrayList<>(List.of(fastUrl + endpoint, fastUrl + endpoint + "/", slowUrl + endpoint));
    peers.addAll(misbehaving());
    String asked =
        urlOf(
            launch(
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
    Path saved = folder.resolve("latency-15m.state");
    await().until(() -> new String(Files.readAllBytes(saved), UTF_8).contains("fed"));
    slow.destroyForcibly().waitFor();
    Process successor = launch(savingOften);
    fleet = Service.json(asked + endpoint + "/fleet");

    assertThat(fed(fleet).get("count").asInt()).isEqualTo(18_000);
    assertThat(fleet.at("/peers/2/merged").asBoolean()).isFalse();
    assertThat(fed(Service.json(urlOf(successor) + endpoint)).get("count").asInt()).isEqualTo(600);
  }

  @Test
  void surveysThatOverlapShareOneRoundAndAnInstanceThatListsItselfCountsOnce() {
    UUID instance = UUID.randomUUID();
    AtomicInteger questions = new AtomicInteger();
    CompletableFuture<Void> bothWaiting = new CompletableFuture<>();
    URI self =
        URI.create(
            fake(
                "/self",
                exchange -> {
                  questions.incrementAndGet();
                  bothWaiting.join();
                  answer(exchange, reply(instance, ofMinutes(1), 5).toBytes());
                }));
    FleetSurvey fleet =
        new FleetSurvey(
            () -> reply(instance, ofMinutes(1), 5), peers(() -> List.of(self)), settings());

    List<CompletableFuture<FleetSurvey.Result>> overlapping =
        List.of(fleet.survey().toFuture(), fleet.survey().toFuture());
    bothWaiting.complete(null);

    assertThat(overlapping)
        .map(CompletableFuture::join)
        .allMatch(
            result ->
                result
                        .series()
                        .rows()
                        .get(new SeriesId(List.of("fed")))
                        .get(ofMinutes(1))
                        .millis()
                        .count()
                    == 1);
    assertThat(questions).hasValue(1);
    await()
        .until(
            () -> fleet.survey().block().peers().get(0).problem() == null && questions.get() > 1);
  }

  @Test
  void aBeanThatFailsOrGivesABadUrlIsNamedAndThisInstanceStillCounts() {
    FleetPeers failing =
        () -> {
          throw new UnknownHostException("pods");
        };
    FleetPeers leaking = () -> List.of(URI.create("http://me:secret@127.0.0.1:9/"));

    assertThat(
            Stream.of(failing, leaking)
                .map(
                    peers ->
                        new FleetSurvey(
                                () -> reply(UUID.randomUUID(), ofMinutes(1), 5),
                                peers(peers),
                                settings())
                            .survey()
                            .block()))
        .allMatch(result -> result.series().rows().size() == 1)
        .flatMap(FleetSurvey.Result::peers)
        .containsExactly(
            new FleetSurvey.Peer("FleetPeers", "failed with UnknownHostException"),
            new FleetSurvey.Peer("http://127.0.0.1:9/", "peers must be " + PeerClient.USABLE));
  }

  @Test
  void aBeansHeadersReachThePeer() {
    URI guarded =
        URI.create(
            fake(
                "/guarded",
                exchange -> {
                  if ("Bearer 42".equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
                    answer(exchange, reply(UUID.randomUUID(), ofMinutes(1), 5).toBytes());
                  } else {
                    exchange.sendResponseHeaders(401, -1);
                  }
                }));
    FleetPeers withToken =
        new FleetPeers() {
          @Override
          public List<URI> urls() {
            return List.of(guarded);
          }

          @Override
          public Map<String, String> headers(URI url) {
            return Map.of("Authorization", "Bearer 42");
          }
        };

    assertThat(Stream.of(withToken, () -> List.of(guarded)))
        .map(
            peers ->
                new FleetSurvey(
                        () -> reply(UUID.randomUUID(), ofMinutes(1), 5), peers(peers), settings())
                    .survey()
                    .block())
        .map(result -> result.peers().get(0).problem())
        .containsExactly(null, "answered with the status 401");
  }

  private List<String> misbehaving() {
    String target = fake("/target", exchange -> redirectsFollowed.incrementAndGet());
    return List.of(
        fake(
            "/hangs",
            exchange -> {
              exchange.sendResponseHeaders(200, 0);
              exchange.getResponseBody().flush();
              await().forever().until(() -> over.getCount() == 0);
            }),
        fake("/garbage", exchange -> answer(exchange, "<script>alert(1)</script>".getBytes(UTF_8))),
        fake(
            "/endless",
            exchange -> {
              exchange.sendResponseHeaders(200, 0);
              for (int i = 0; i < 10_000; i++) {
                exchange.getResponseBody().write(new byte[8192]);
              }
            }),
        fake(
            "/redirects",
            exchange -> {
              exchange.getResponseHeaders().add("Location", target);
              exchange.sendResponseHeaders(302, -1);
            }),
        fake(
            "/other",
            exchange -> answer(exchange, reply(UUID.randomUUID(), ofHours(2), 5).toBytes())),
        fake(
            "/unsound",
            exchange ->
                answer(exchange, reply(UUID.randomUUID(), ofMinutes(1), Double.NaN).toBytes())));
  }

  private static FleetProperties settings() {
    return new FleetProperties(List.of(), "60s", DataSize.ofMegabytes(1));
  }

  private static PeerReply reply(UUID instance, Duration window, double millis) {
    SeriesTable table = new SeriesTable();
    table.add(
        new SeriesId(List.of("fed")),
        window,
        new WindowFigures(Distribution.of(0.01, millis), 1, 0));
    return new PeerReply(instance, List.of(window), table);
  }

  private String fake(String path, HttpHandler handler) {
    fakes.createContext(path, handler);
    return "http://127.0.0.1:" + fakes.getAddress().getPort() + path;
  }

  private static void answer(HttpExchange exchange, byte[] body) throws IOException {
    exchange.sendResponseHeaders(200, body.length);
    exchange.getResponseBody().write(body);
    exchange.close();
  }

  private static void feed(String url, int count, int median) {
    Service.json(url + "/feed?count=" + count + "&median=" + median);
    Service.json(url + "/actuator/watermarks");
  }

  private static JsonNode fed(JsonNode report) {
    return report.at("/series/0/windows/15m");
  }

  private Process launch(String... settings) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                Service.class.getName()));
    command.addAll(List.of(settings));
    processes.add(new ProcessBuilder(command).redirectErrorStream(true).start());
    return processes.get(processes.size() - 1);
  }

  private static String urlOf(Process process) {
    String greeting = "Listening at ";
    return process
        .inputReader(UTF_8)
        .lines()
        .filter(line -> line.startsWith(greeting))
        .findFirst()
        .orElseThrow()
        .substring(greeting.length());
  }

  private static Peers peers(FleetPeers peers) {
    return new Peers(peers::urls, peers::headers);
  }
}
