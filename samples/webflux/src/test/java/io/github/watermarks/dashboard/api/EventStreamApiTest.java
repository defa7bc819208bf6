package io.github.watermarks.dashboard.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.github.watermarks.dashboard.ServerTestBase;
import io.github.watermarks.dashboard.series.SeriesStore;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.http.MediaType;
import org.springframework.http.codec.ServerSentEvent;
import org.springframework.test.context.TestPropertySource;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;
import tools.jackson.databind.JsonNode;

@TestPropertySource(properties = "dashboard.window=1h")
class EventStreamApiTest extends ServerTestBase {

  @Autowired MeterRegistry meters;
  @Autowired SeriesStore store;

  @Test
  void changesStartWithTheCurrentMarks() {
    post("changing", "[5]").expectStatus().isOk();

    StepVerifier.create(events("changing", "changes").mapNotNull(ServerSentEvent::data))
        .assertNext(change -> assertThat(change.get("high").asDouble()).isEqualTo(5))
        .then(() -> post("changing", "[3]").expectStatus().isOk())
        .assertNext(
            change -> {
              assertThat(change.get("low").asDouble()).isEqualTo(3);
              assertThat(change.at("/summary/count").asInt()).isEqualTo(2);
              assertThat(change.at("/last/value").asDouble()).isEqualTo(3);
            })
        .thenCancel()
        .verify(PATIENCE);
  }

  @Test
  void newHighsFollowAFirstHeartbeat() {
    post("highs", "[5]").expectStatus().isOk();
    Flux<ServerSentEvent<JsonNode>> events = events("highs", "new-highs");
    post("highs", "[4, 7, 7, 9]").expectStatus().isOk();

    StepVerifier.create(
            events
                .map(
                    event ->
                        event.data() == null
                            ? event.comment()
                            : event.data().get("value").asString())
                .distinct())
        .expectNext("heartbeat", "7.0", "9.0")
        .thenCancel()
        .verify(PATIENCE);
  }

  @Test
  void aClientThatStallsHarmsNoOneAndOneThatVanishesLeavesNothingBehind() throws IOException {
    post("stalled", "[]").expectStatus().isOk();
    awaitOpenStreams(0);

    try (Socket changes = openAndNeverRead("changes");
        Socket highs = openAndNeverRead("new-highs")) {
      awaitOpenStreams(2);
      assertThat(
              store.tryStore(
                  "stalled", IntStream.range(0, 300_000).asDoubleStream().boxed().toList()))
          .isTrue();

      get("/api/series/stalled").expectBody().jsonPath("$.summary.count").isEqualTo(300_000);
      changes.setSoLinger(true, 0);
      highs.setSoLinger(true, 0);
    }
    awaitOpenStreams(0);
  }

  @Test
  void theServiceMeasuresItself() {
    for (String name : List.of("heap-mb", "latency-ms")) {
      get("/api/series").expectStatus().isOk();
      JsonNode change =
          events(name, "changes")
              .mapNotNull(ServerSentEvent::data)
              .filter(each -> each.hasNonNull("low"))
              .blockFirst(PATIENCE);
      assertThat(change.get("low").asDouble()).isPositive();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"changes", "new-highs"})
  void deletingASeriesEndsItsStream(String stream) {
    post("ending", "[1]").expectStatus().isOk();
    Flux<ServerSentEvent<JsonNode>> events = events("ending", stream);

    delete("ending").expectStatus().isNoContent();

    StepVerifier.create(events.then()).expectComplete().verify(PATIENCE);
  }

  private Flux<ServerSentEvent<JsonNode>> events(String name, String stream) {
    return get("/api/series/{name}/{stream}", name, stream)
        .expectHeader()
        .contentTypeCompatibleWith(MediaType.TEXT_EVENT_STREAM)
        .returnResult(new ParameterizedTypeReference<ServerSentEvent<JsonNode>>() {})
        .getResponseBody();
  }

  private Socket openAndNeverRead(String stream) throws IOException {
    Socket socket = new Socket();
    socket.setReceiveBufferSize(1024);
    socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
    String request = "GET /api/series/stalled/" + stream + " HTTP/1.1\r\nHost: localhost\r\n\r\n";
    socket.getOutputStream().write(request.getBytes(StandardCharsets.US_ASCII));
    return socket;
  }

  private void awaitOpenStreams(int count) {
    await().atMost(PATIENCE).until(() -> meters.get("dashboard.streams").gauge().value() == count);
  }
}
