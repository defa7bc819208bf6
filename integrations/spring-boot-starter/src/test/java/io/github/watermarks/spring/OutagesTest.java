package io.github.watermarks.spring;

import static io.github.watermarks.spring.Service.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.github.watermarks.spring.internal.loop.EventLoops;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.web.client.RestClient;
import reactor.netty.resources.LoopResources;
import tools.jackson.databind.JsonNode;

/**
 * What goes wrong at a real server, on both web stacks. Actuator is at the root, and has probes.
 */
@ParameterizedClass
@EnumSource(names = {"REACTIVE", "SERVLET"})
class OutagesTest {

  private static ConfigurableApplicationContext context;
  private static String url;

  @Parameter WebApplicationType stack;

  private final List<Socket> sockets = new ArrayList<>();

  @BeforeParameterizedClassInvocation
  static void start(WebApplicationType stack) {
    context =
        new SpringApplicationBuilder(Service.class)
            .sources(
                stack == WebApplicationType.REACTIVE ? Service.nettyOnBoot3() : new Class<?>[0])
            .web(stack)
            .run(
                "--management.endpoints.web.base-path=/",
                "--management.endpoints.web.exposure.include=watermarks,health",
                "--management.endpoint.health.probes.enabled=true",
                "--management.endpoint.health.probes.add-additional-paths=true",
                "--management.metrics.web.server.max-uri-tags=2",
                "--watermarks.objectives.all.within=1h",
                "--watermarks.objectives.hangs.tags.uri=/hangs/{id}",
                "--watermarks.objectives.hangs.within=300ms",
                "--watermarks.objectives.quiet.tags.uri=/quiet",
                "--watermarks.objectives.quiet.within=300ms",
                "--watermarks.objectives.held.tags.uri=/held",
                "--watermarks.objectives.orders.tags.uri=/orders/{id}",
                "--watermarks.objectives.orders.within=1s");
    url = Service.urlOf(context);
  }

  @AfterParameterizedClassInvocation
  static void stop() {
    context.close();
  }

  @AfterEach
  void hangUp() throws IOException {
    for (Socket socket : sockets) {
      socket.close();
    }
  }

  @Test
  void requestsThatHangFireAndAreListedWithTheirRouteAndAQuietStreamIsNot() throws IOException {
    send("GET /quiet", "Accept: text/event-stream");
    send("GET /quiet/typed", "Accept: text/event-stream");
    for (int i = 0; i < 5; i++) {
      send("GET /hangs/" + i);
    }

    eventually(
        () ->
            assertThat(objective("hangs").get("summary").asString())
                .isEqualTo(
                    "GET /hangs/{id}: 5 of 5 requests failed or took over 300 ms, and 1% may"));
    eventually(
        () ->
            assertThat(report().get("stuck"))
                .map(stuck -> stuck.get("tags") + " " + stuck.get("count"))
                .containsExactly("{\"method\":\"GET\",\"uri\":\"/hangs/{id}\"} 5"));
    assertThat(Service.json(url + "/watermarks/fleet").get("alerts"))
        .filteredOn(alert -> alert.get("id").asString().equals("hangs"))
        .singleElement()
        .matches(alert -> alert.has("from") && !alert.has("until"));
    assertThat(objective("quiet").get("count").asInt()).isZero();
  }

  /**
   * A servlet container does not notice that a caller has left, so there they are bad once they are
   * overdue.
   */
  @Test
  void aHangThatEndsInTheCallersTimeoutsFires() throws IOException {
    for (int i = 0; i < 5; i++) {
      send("GET /held");
    }
    eventually(
        () ->
            assertThat(context.getBean(Service.Routes.class).release.currentSubscriberCount())
                .isEqualTo(5));
    hangUp();

    eventually(() -> assertThat(objective("held").get("firing").asBoolean()).isTrue());
    context.getBean(Service.Routes.class).release.tryEmitValue("late");
  }

  @Test
  void timeThatCallersWaitedForABlockedEventLoopCounts() throws IOException {
    assertThat(report().has("loopLag")).isEqualTo(stack == WebApplicationType.REACTIVE);
    assumeTrue(stack == WebApplicationType.REACTIVE);
    Service.Routes routes = context.getBean(Service.Routes.class);
    // Connections take the loops in turn, so each loop gets some of these.
    List<Socket> callers = new ArrayList<>();
    for (int i = 0; i < 3 * LoopResources.DEFAULT_IO_WORKER_COUNT; i++) {
      callers.add(send("GET /empty"));
      assertThat(callers.get(i).getInputStream().read()).isPositive();
    }

    write(callers.remove(0), "GET /blocks");
    eventually(() -> assertThat(routes.blocked).hasValue(1));
    for (Socket caller : callers) {
      write(caller, "GET /orders/1");
    }
    eventually(
        () ->
            assertThat(context.getBean(EventLoops.class).lag().orElseThrow().now())
                .isGreaterThan(1500));
    routes.unblock.complete("done");

    eventually(
        () -> assertThat(objective("orders").get("count").asInt()).isEqualTo(callers.size()));
    assertThat(objective("orders").get("bad").asInt()).isGreaterThanOrEqualTo(2);
    assertThat(report().at("/loopLag/peak/15m").asDouble()).isGreaterThan(1500);
  }

  @Test
  void aClientThatLeavesInTheMiddleOfAnUploadIsCancelled() throws IOException {
    Socket client =
        send(
            "POST /uploads",
            "Content-Type: application/octet-stream",
            "Content-Length: 1000",
            "Expect: 100-continue");
    assertThat(client.getInputStream().read(new byte[100])).as("it is asked to go on").isPositive();
    client.getOutputStream().write(new byte[10]);
    client.close();

    eventually(() -> assertThat(figures("/uploads")).isEqualTo("1 with 0 errors and 1 cancelled"));
  }

  @Test
  void anOrdinaryAnswerToAnUpgradeCounts() throws IOException {
    for (String path : List.of("/status/204", "/status/500", "/nothing")) {
      send("GET " + path, "Connection: Upgrade", "Upgrade: websocket");
    }

    eventually(
        () -> assertThat(figures("/status/{code}")).isEqualTo("2 with 1 errors and 0 cancelled"));
    eventually(() -> assertThat(figures("/nothing")).startsWith("1 "));
  }

  @Test
  void aFailureInAFilterCountsForAnObjectiveWithNoTagsAndNoProbeDoes() {
    long errors = objective("all").get("bad").asLong();
    assertThat(Service.status(url + "/plain?filter=fails")).isEqualTo(500);

    eventually(() -> assertThat(objective("all").get("bad").asLong()).isGreaterThan(errors));
    eventually(
        () -> {
          JsonNode failed =
              Service.json(url + "/watermarks/detail?tag=uri:UNKNOWN&window=5m")
                  .at("/series/0/instances/0/failed/0");
          assertThat(failed.get("status") + " " + failed.get("exception") + " " + failed.has("url"))
              .isEqualTo("500 \"IllegalStateException\" false");
        });

    for (int i = 0; i < 100; i++) {
      assertThat(Stream.of("/livez", "/readyz", "/health").map(path -> Service.status(url + path)))
          .containsOnly(200);
    }
    long seen = objective("all").get("bad").asLong();
    Service.status(url + "/plain?filter=fails");
    eventually(() -> assertThat(objective("all").get("bad").asLong()).isGreaterThan(seen));
    assertThat(objective("all").get("count").asLong())
        .isLessThan(100 + 6L * LoopResources.DEFAULT_IO_WORKER_COUNT);
    assertThat(figures("/livez")).startsWith("100 ");
  }

  @Test
  void aWindowThatIsNotSetIsRefusedAndThePageIsAtEachOfItsAddresses() {
    assertThat(
            Stream.of("2m", "60", "", "60s")
                .map(window -> Service.status(url + "/watermarks/detail?window=" + window)))
        .containsExactly(400, 400, 400, 200);
    Map.of("/ui", "\"ui/page.js", "/ui/", "\"./page.js", "/ui/index.html", "\"./page.js")
        .forEach(
            (path, script) ->
                assertThat(
                        RestClient.create()
                            .get()
                            .uri(URI.create(url + "/watermarks" + path))
                            .retrieve()
                            .body(String.class))
                    .contains(script));
    assertThat(Service.status(url + "/watermarks/ui/a/b")).isEqualTo(404);
  }

  private Socket send(String request, String... headers) throws IOException {
    Socket socket = new Socket(InetAddress.getLoopbackAddress(), URI.create(url).getPort());
    sockets.add(socket);
    write(socket, request, headers);
    return socket;
  }

  private static void write(Socket socket, String request, String... headers) throws IOException {
    String lines = Stream.of(headers).map(header -> header + "\r\n").collect(Collectors.joining());
    socket
        .getOutputStream()
        .write((request + " HTTP/1.1\r\nHost: 127.0.0.1\r\n" + lines + "\r\n").getBytes(UTF_8));
  }

  private static JsonNode report() {
    return Service.json(url + "/watermarks");
  }

  private static JsonNode objective(String id) {
    return report()
        .get("objectives")
        .valueStream()
        .filter(each -> each.get("id").asString().equals(id))
        .findFirst()
        .orElseThrow();
  }

  private static String figures(String route) {
    JsonNode figures =
        report()
            .get("series")
            .valueStream()
            .filter(each -> each.at("/tags/uri").asString("").equals(route))
            .findFirst()
            .orElseThrow(AssertionError::new)
            .at("/windows/15m");
    return figures.get("count")
        + " with "
        + figures.get("errors")
        + " errors and "
        + figures.get("cancelled")
        + " cancelled";
  }
}
