package io.github.watermarks.spring;

import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.github.watermarks.spring.internal.fleet.FleetProperties;
import io.github.watermarks.spring.internal.fleet.PeerClient;
import io.github.watermarks.spring.internal.fleet.PeerReply;
import io.github.watermarks.spring.internal.fleet.Peers;
import io.micrometer.core.instrument.MeterRegistry;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.awaitility.core.ThrowingRunnable;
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
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.reactive.socket.client.ReactorNettyWebSocketClient;
import reactor.core.Disposable;
import tools.jackson.databind.JsonNode;

/** Real servers on loopback, on both web stacks. */
@ParameterizedClass
@EnumSource(names = {"REACTIVE", "SERVLET"})
class ServersTest {

  private static final String SERVER = "http.server.requests";

  private static ConfigurableApplicationContext context;
  private static Latencies latencies;
  private static String url;

  @Parameter WebApplicationType stack;

  @BeforeParameterizedClassInvocation
  static void start(WebApplicationType stack) {
    context =
        new SpringApplicationBuilder(Service.class)
            .web(stack)
            .run("--watermarks.quantiles=0.5,0.999", "--watermarks.gauges.enabled=true");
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
              .containsExactly("count", "perSecond", "errors", "mean", "max", "p50", "p99.9");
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
    RestClient rest = context.getBean(RestClient.Builder.class).build();
    rest.get().uri(url + "/feed?count={b}&median=1", 0).retrieve().body(String.class);
    assertThatThrownBy(
            () -> rest.get().uri("http://127.0.0.1:9/closed").retrieve().body(String.class))
        .hasMessageContaining("I/O error");

    eventually(
        () ->
            assertThat(
                    Stream.of("/feed?count={a}&median=1", "/feed?count={b}&median=1", "/closed")
                        .flatMap(uri -> figures("http.client.requests", uri).stream()))
                .map(Latencies.Figures::errors)
                .containsExactly(0L, 0L, 1L));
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
    eventually(() -> assertThat(serverInFlight().now()).isEqualTo(5));

    clients.forEach(Disposable::dispose);
    if (stack == WebApplicationType.SERVLET) {
      // A servlet container only notices a client that has left when it writes.
      context.getBean(Service.Routes.class).release.tryEmitValue("late");
    }

    eventually(() -> assertThat(serverInFlight().now()).isZero());
    assertThat(serverInFlight().peak().get(ofMinutes(15))).isGreaterThanOrEqualTo(5);
    eventually(
        () ->
            assertThat(figures(SERVER, "/held"))
                .map(each -> each.millis().count())
                .containsExactly(5L));
  }

  @Test
  void anEventStreamOrWebSocketIsNoLatency() {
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

    // Micrometer's handler stops beside ours, and has a timer for each.
    MeterRegistry meters = context.getBean(MeterRegistry.class);
    eventually(() -> assertThat(meters.find(SERVER).tag("uri", "/events").timer()).isNotNull());
    nothingStaysInFlight();
    assertThat(latencies.series())
        .map(each -> each.tags().get("uri"))
        .doesNotContain("/events", "/socket", "UNKNOWN");
  }

  @Test
  void aFleetOfOneCanListItselfAndOtherPathsAreNotFound() {
    status("/feed?count=10&median=5");
    PeerReply own =
        new PeerClient(context.getBean(FleetProperties.class))
            .ask(URI.create(url + "/actuator/watermarks/"), new Peers(List::of, peer -> Map.of()))
            .block(Service.PATIENCE);

    JsonNode fleet = Service.json(url + "/actuator/watermarks/fleet");
    assertThat(fleet.get("instance").asString()).isEqualTo(own.instance().toString());
    assertThat(fleet.at("/series/0/windows/15m/count").asInt()).isEqualTo(10);
    assertThat(fleet.get("peers")).isEmpty();
    assertThat(Stream.of("/other", "/peer/2").map(path -> status("/actuator/watermarks" + path)))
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
    return RestClient.create()
        .get()
        .uri(url + path)
        .exchange((request, response) -> response.getStatusCode().value());
  }

  private static void eventually(ThrowingRunnable check) {
    await().pollDelay(Duration.ZERO).atMost(Service.PATIENCE).untilAsserted(check);
  }
}
