package io.github.watermarks.dashboard;

import org.junit.jupiter.api.Test;
import org.springframework.http.MediaType;
import org.springframework.test.context.TestPropertySource;
import reactor.core.publisher.Flux;

@TestPropertySource(
    properties = {
      "dashboard.max-body=100B",
      "dashboard.max-series=4",
      "dashboard.max-values=5",
      "dashboard.window=1h"
    })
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
  void seriesAndWindowsFillUpWithoutLosingAnything() {
    expectProblem(post("never", "[1, 2, 3, 4, 5, 6]"), 413, "holds 5");
    post("first", "[1, 2, 3]").expectStatus().isOk();
    post("x".repeat(64), "[]").expectStatus().isOk();
    expectProblem(post("third", "[1]"), 409, "already 4 series");

    expectProblem(post("first", "[9, 9, 9]"), 429, "window is full", "holds 5");
    post("first", "[4, 5]").expectStatus().isOk();

    // By now the latency window is full too, which must not fail a request.
    get("/api/series/first")
        .expectStatus()
        .isOk()
        .expectBody()
        .json("{'allTimeHigh': 5, 'summary': {'sum': 15}}");
  }
}
