package io.github.watermarks.dashboard.api;

import io.github.watermarks.dashboard.ServerTestBase;
import org.junit.jupiter.api.Test;
import org.springframework.http.MediaType;
import org.springframework.test.context.TestPropertySource;
import reactor.core.publisher.Flux;

@TestPropertySource(
    properties = {"dashboard.max-body=100B", "dashboard.max-series=4", "dashboard.window=1h"})
class LimitsTest extends ServerTestBase {

  @Test
  void aLargeBodyIsRefusedWhetherOrNotItsLengthIsDeclared() {
    String large = "[" + " ".repeat(100) + "]";
    expectProblem(post("latency-ms", large), 413, "100 bytes");
    expectProblem(
        client
            .post()
            .uri("/api/series/latency-ms")
            .contentType(MediaType.APPLICATION_JSON)
            .body(Flux.just(large, " "), String.class)
            .exchange(),
        413,
        "100 bytes");
  }

  @Test
  void aBadNameIsRefused() {
    expectProblem(post("x".repeat(65), "[1]"), 400, "64 characters");
    expectProblem(post("two\nlines", "[1]"), 400, "control characters");
    expectProblem(post(" ", "[1]"), 400, "blank");
  }

  @Test
  void aLargeChunkedBodyAlwaysGetsItsStatus() {
    for (int i = 0; i < 20; i++) {
      Flux<String> pieces = Flux.range(0, 30).map(piece -> " ".repeat(8000));
      expectProblem(
          client
              .post()
              .uri("/api/series/latency-ms")
              .contentType(MediaType.APPLICATION_JSON)
              .body(pieces, String.class)
              .exchange(),
          413,
          "100 bytes");
    }
  }

  @Test
  void seriesFillUp() {
    post("first", "[1, 2, 3]").expectStatus().isOk();
    post("x".repeat(64), "[]").expectStatus().isOk();

    expectProblem(post("third", "[1]"), 409, "already 4 series");
    delete("x".repeat(64)).expectStatus().isNoContent();
    post("third", "[1]").expectStatus().isOk();
    post("first", "[4, 5, 0]").expectStatus().isOk();

    get("/api/series/first")
        .expectStatus()
        .isOk()
        .expectBody()
        .json("{'allTimeHigh': 5, 'summary': {'sum': 15}}");
  }
}
