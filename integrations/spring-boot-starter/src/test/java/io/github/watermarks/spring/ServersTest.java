package io.github.watermarks.spring;

import static io.github.watermarks.spring.Service.eventually;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.observation.ObservationRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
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
import org.springframework.http.client.SimpleClientHttpRequestFactory;
import org.springframework.http.client.reactive.JdkClientHttpConnector;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.reactive.socket.client.ReactorNettyWebSocketClient;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import tools.jackson.databind.JsonNode;

/** Real servers on loopback, on both web stacks. */
@ParameterizedClass
@EnumSource(names = {"REACTIVE", "SERVLET"})
class ServersTest {

  private static final String SERVER = "http.server.requests";

  private static final List<URI> PEERS = new CopyOnWriteArrayList<>();
  private static ConfigurableApplicationContext context;
  private static Latencies latencies;
  private static String url;

  @Parameter WebApplicationType stack;

  @BeforeParameterizedClassInvocation
  static void start(WebApplicationType stack) {
    context =
        new SpringApplicationBuilder(Service.class, Feed.class)
            .sources(
                stack == WebApplicationType.REACTIVE ? Service.nettyOnBoot3() : new Class<?>[0])
            .web(stack)
            .initializers(
                starting ->
                    starting.getBeanFactory().registerSingleton("peers", (FleetPeers) () -> PEERS))
            .run(
                "--watermarks.fleet.timeout=1m",
                "--watermarks.quantiles=0.5,0.999",
                "--watermarks.gauges.enabled=true");
    latencies = context.getBean(Latencies.class);
    url = Service.urlOf(context);
  }

  @AfterParameterizedClassInvocation
  static void stop() {
    context.close();
  }

  @AfterEach
  void nothingStaysInFlight() {
    eventually(() -> assertThat(latencies.inFlight()).allMatch(each -> each.now() == 0));
  }

  @Test
  void aRouteIsOneSeriesAndOnlyAServerErrorIsAnError() {
    assertThat(
            Stream.of("/orders/1", "/orders/2", "/orders/0", "/orders/x", "/nowhere")
                .map(ServersTest::status))
        .containsExactly(200, 200, 500, 400, 404);

    eventually(
        () -> {
          JsonNode series =
              Service.json(url + "/actuator/watermarks")
                  .get("series")
                  .valueStream()
                  .filter(
                      each ->
                          each.get("tags")
                              .toString()
                              .equals("{\"method\":\"GET\",\"uri\":\"/orders/{id}\"}"))
                  .findFirst()
                  .orElseThrow(AssertionError::new);
          assertThat(series.get("name").asString()).isEqualTo(SERVER);
          assertThat(series.get("windows").propertyNames()).containsExactly("1m", "5m", "15m");
          JsonNode figures = series.at("/windows/15m");
          assertThat(figures.propertyNames())
              .containsExactly(
                  "count", "perSecond", "errors", "cancelled", "mean", "max", "p50", "p99.9");
          assertThat(List.of(figures.get("count").asInt(), figures.get("errors").asInt()))
              .containsExactly(4, 1);
          assertThat(figures(SERVER, "/**"))
              .singleElement()
              .extracting(Latencies.Figures::errors)
              .isEqualTo(0L);
        });
    eventually(
        () ->
            assertThat(
                    RestClient.create()
                        .get()
                        .uri(url + "/actuator/prometheus")
                        .retrieve()
                        .body(String.class))
                .contains(
                    "watermarks_http_server_requests_errors{method=\"GET\",uri=\"/orders/{id}\",window=\"15m\"} 1.0",
                    "watermarks_http_server_requests_percentile_seconds{method=\"GET\",phi=\"0.999\"",
                    "watermarks_http_server_requests_in_flight_peak{window=\"1m\"}",
                    "http_server_requests_seconds_count{"));
  }

  @Test
  void bothClientsAreRecordedWithTheirFailures() {
    context
        .getBean(WebClient.Builder.class)
        .build()
        .get()
        .uri(url + "/feed?count={a}&median=1", 0)
        .retrieve()
        .bodyToMono(String.class)
        .block(Service.PATIENCE);
    RestClient rest = restClients().build();
    rest.get().uri(url + "/feed?count={b}&median=1", 0).retrieve().body(String.class);
    assertThatThrownBy(
            () -> rest.get().uri("http://127.0.0.1:9/closed").retrieve().body(String.class))
        .hasMessageContaining("I/O error");

    eventually(
        () ->
            assertThat(
                    Stream.of("/feed", "/closed")
                        .flatMap(uri -> figures("http.client.requests", uri).stream()))
                .map(each -> each.millis().count() + " with " + each.errors())
                .containsExactly("2 with 0", "1 with 1"));
  }

  @Test
  void requestsAreInFlightUntilTheyEndOrTheirClientsLeave() {
    List<Disposable> clients =
        IntStream.range(0, 5)
            .mapToObj(
                i ->
                    WebClient.create(url)
                        .get()
                        .uri("/held")
                        .retrieve()
                        .bodyToMono(String.class)
                        .subscribe())
            .toList();
    // One that is cancelled before it has reached its handler has no route yet.
    Service.Routes routes = context.getBean(Service.Routes.class);
    eventually(() -> assertThat(routes.release.currentSubscriberCount()).isEqualTo(5));
    eventually(() -> assertThat(serverInFlight().now()).isEqualTo(5));

    clients.forEach(Disposable::dispose);
    if (stack == WebApplicationType.SERVLET) {
      // A servlet container only notices a client that has left when it writes.
      routes.release.tryEmitValue("late".repeat(1_000_000));
    }

    eventually(() -> assertThat(serverInFlight().now()).isZero());
    eventually(
        () -> assertThat(serverInFlight().peak().get(ofMinutes(15))).isGreaterThanOrEqualTo(5));
    eventually(
        () ->
            assertThat(figures(SERVER, "/held"))
                .map(each -> each.millis().count() + " with " + each.errors())
                .containsExactly("5 with 0"));
    assertThat(cancelled(SERVER, "/held")).isEqualTo(5);
  }

  @Test
  void anyStatusFromFiveHundredIsAnError() {
    assertThat(Stream.of("/status/520", "/status/599", "/status/499").map(ServersTest::status))
        .containsExactly(520, 599, 499);
    eventually(
        () ->
            assertThat(figures(SERVER, "/status/{code}"))
                .map(each -> each.millis().count() + " with " + each.errors())
                .containsExactly("3 with 2"));
  }

  @Test
  void aCallThatTimesOutIsCancelledWithEitherClient() throws IOException {
    try (ServerSocket deaf = new ServerSocket(0, 10, InetAddress.getLoopbackAddress())) {
      String hung = "http://127.0.0.1:" + deaf.getLocalPort() + "/hung";
      var impatient = new SimpleClientHttpRequestFactory();
      impatient.setReadTimeout(50);
      RestClient rest = restClients().requestFactory(impatient).build();
      Mono<String> call =
          context
              .getBean(WebClient.Builder.class)
              .build()
              .get()
              .uri(hung)
              .retrieve()
              .bodyToMono(String.class);

      assertThatThrownBy(() -> rest.get().uri(hung).retrieve().body(String.class))
          .hasMessageContaining("timed out");
      assertThatThrownBy(() -> call.timeout(Duration.ofMillis(50)).block())
          .hasMessageContaining("TimeoutException");
    }
    eventually(() -> assertThat(cancelled("http.client.requests", "/hung")).isEqualTo(2));
    assertThat(figures("http.client.requests", "/hung"))
        .map(Latencies.Figures::errors)
        .containsExactly(0L);
  }

  @Test
  void aCommitThatFailsIsAnErrorAndLeavesNothingInFlight() {
    assumeTrue(stack == WebApplicationType.REACTIVE);
    assertThat(status("/plain?commit=fails")).isEqualTo(500);
    eventually(
        () ->
            assertThat(figures(SERVER, "/plain"))
                .map(Latencies.Figures::errors)
                .containsExactly(1L));
  }

  @Test
  void aStreamOfJsonLinesIsNoLatency() {
    WebClient.create(url)
        .get()
        .uri("/lines")
        .retrieve()
        .bodyToFlux(Long.class)
        .take(2)
        .blockLast(Service.PATIENCE);

    nothingStaysInFlight();
    assertThat(figures(SERVER, "/lines")).isEmpty();
  }

  @Test
  void everyPathTakesAFilterAndRefusesAMalformedOne() {
    status("/plain");
    for (String path : List.of("", "/fleet", "/detail")) {
      String endpoint = url + "/actuator/watermarks" + path;
      eventually(
          () ->
              assertThat(
                      Service.json(endpoint + "?name=" + SERVER + "&tag=uri:/plain&tag=method:GET")
                          .get("series"))
                  .hasSize(1));
      assertThat(Service.json(endpoint + "?tag=uri:/plain,method:PUT").get("series")).isEmpty();
      assertThat(Service.json(endpoint + "?name=other").get("series")).isEmpty();
      assertThat(
              Stream.of("?tag=uri", "?tag=:a", "?tag=", "?name=")
                  .map(query -> Service.status(endpoint + query)))
          .containsOnly(400);
      JsonNode answer = Service.json(endpoint);
      assertThat(answer.get("instanceName").asString())
          .endsWith(url.substring(url.lastIndexOf(':')));
      assertThat(Instant.parse(answer.get("time").asString())).isAfter(Instant.EPOCH);
    }
  }

  @Test
  void theSlowestRequestsHaveTheirUrlsAndNeedNoTracing() {
    status("/plain?token=secret");
    eventually(
        () -> {
          JsonNode slowest =
              Service.json(url + "/actuator/watermarks/detail?tag=uri:/plain")
                  .at("/series/0/instances/0/slowest/0");
          assertThat(slowest.propertyNames()).containsExactly("at", "millis", "outcome", "url");
          assertThat(slowest.get("url").asString()).isEqualTo("/plain");
        });
  }

  @Test
  void thePageAndItsFilesComeFromTheJarsWithTheirTypes() {
    Map.of(
            "/ui",
            "html",
            "/ui/page.js",
            "javascript",
            "/ui/page.css",
            "css",
            "/ui/uPlot.iife.min.js",
            "javascript")
        .forEach(
            (path, type) -> {
              var file =
                  RestClient.create()
                      .get()
                      .uri(url + "/actuator/watermarks" + path)
                      .header("Accept", "text/html,*/*;q=0.8")
                      .retrieve()
                      .toEntity(String.class);
              assertThat(file.getHeaders().getContentType())
                  .hasToString("text/" + type + ";charset=UTF-8");
              assertThat(file.getBody()).hasSizeGreaterThan(1000);
            });
    assertThat(
            Stream.of("/ui/none.js", "/ui/application.properties")
                .map(path -> status("/actuator/watermarks" + path)))
        .containsOnly(404);
  }

  @Test
  void aCrowdOfCallersHoldsNoThreadOfTheApplications() {
    CompletableFuture<Void> allWaiting = new CompletableFuture<>();
    try (FakePeers fakes = new FakePeers()) {
      PEERS.add(URI.create(url + "/actuator/watermarks"));
      PEERS.add(
          URI.create(
              fakes.add(
                  "/slow",
                  exchange -> {
                    allWaiting.join();
                    exchange.sendResponseHeaders(503, -1);
                  })));
      WebClient client = WebClient.builder().clientConnector(new JdkClientHttpConnector()).build();
      var answers =
          Flux.range(0, 200)
              .flatMap(
                  i ->
                      client
                          .get()
                          .uri(url + "/actuator/watermarks/fleet?name=fed")
                          .retrieve()
                          .bodyToMono(String.class),
                  200)
              .collectList()
              .toFuture();
      eventually(() -> assertThat(serverInFlight().now()).isEqualTo(200));
      assertThat(Mono.just("free").publishOn(Schedulers.boundedElastic()).block(Service.PATIENCE))
          .isEqualTo("free");
      assertThat(status("/actuator/watermarks/peer/2")).isEqualTo(200);
      allWaiting.complete(null);
      assertThat(answers.join())
          .hasSize(200)
          .allMatch(answer -> answer.contains("\"merged\":true"));
    } finally {
      PEERS.clear();
    }
  }

  @Test
  void anEventStreamOrWebSocketIsNoLatency() {
    List<Long> unknownBefore =
        figures(SERVER, "UNKNOWN").stream().map(each -> each.millis().count()).toList();
    context
        .getBean(WebClient.Builder.class)
        .build()
        .get()
        .uri(url + "/events")
        .retrieve()
        .bodyToFlux(String.class)
        .take(2)
        .blockLast(Service.PATIENCE);
    if (stack == WebApplicationType.REACTIVE) {
      List<String> heard = new CopyOnWriteArrayList<>();
      new ReactorNettyWebSocketClient()
          .execute(
              URI.create(url.replace("http", "ws") + "/socket"),
              session ->
                  session
                      .receive()
                      .doOnNext(message -> heard.add(message.getPayloadAsText()))
                      .then())
          .block(Service.PATIENCE);
      assertThat(heard).containsExactly("hello");
    }

    // Micrometer's handler stops beside ours, and has a timer for each. Now and then, Spring MVC
    // names a stream whose client has left after its error page.
    MeterRegistry meters = context.getBean(MeterRegistry.class);
    eventually(
        () ->
            assertThat(meters.find(SERVER).timers())
                .map(timer -> timer.getId().getTag("uri"))
                .containsAnyOf("/events", "/error"));
    nothingStaysInFlight();
    assertThat(latencies.series())
        .map(each -> each.tags().get("uri"))
        .doesNotContain("/events", "/socket");
    assertThat(figures(SERVER, "UNKNOWN"))
        .map(each -> each.millis().count())
        .isEqualTo(unknownBefore);
  }

  @Test
  void aFleetOfOneCanListItselfAndOtherPathsAreNotFound() {
    status("/feed?count=10&median=5");
    PEERS.add(URI.create(url + "/actuator/watermarks/"));
    JsonNode fleet = Service.json(url + "/actuator/watermarks/fleet");
    PEERS.clear();

    assertThat(fleet.at("/series/0/windows/15m/count").asInt()).isEqualTo(10);
    assertThat(fleet.at("/peers/0/instanceName")).isEqualTo(fleet.get("instanceName"));
    assertThat(
            Stream.of("/other", "/peer/1", "/peer/3")
                .map(path -> status("/actuator/watermarks" + path)))
        .containsOnly(404);
  }

  private static Latencies.InFlight serverInFlight() {
    return latencies.inFlight().stream()
        .filter(each -> each.name().equals(SERVER))
        .findFirst()
        .orElseThrow(AssertionError::new);
  }

  private static List<Latencies.Figures> figures(String name, String uri) {
    return latencies.series().stream()
        .filter(series -> series.name().equals(name) && uri.equals(series.tags().get("uri")))
        .map(series -> series.windows().get(ofMinutes(15)))
        .toList();
  }

  private static int status(String path) {
    return Service.status(url + path);
  }

  private static long cancelled(String name, String uri) {
    return latencies.cancelled(name, Map.of("uri", uri), ofMinutes(15));
  }

  /** Boot 3 makes no builder for a WebFlux application. */
  private static RestClient.Builder restClients() {
    return context
        .getBeanProvider(RestClient.Builder.class)
        .getIfAvailable(
            () ->
                RestClient.builder()
                    .observationRegistry(context.getBean(ObservationRegistry.class)));
  }
}
