package io.github.watermarks.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.boot.test.context.SpringBootTest.WebEnvironment.RANDOM_PORT;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.web.server.LocalServerPort;
import org.springframework.http.MediaType;
import org.springframework.test.web.reactive.server.WebTestClient;
import org.springframework.test.web.reactive.server.WebTestClient.ResponseSpec;

/** A client of the running server, on loopback. */
@SpringBootTest(webEnvironment = RANDOM_PORT)
abstract class ServerTestBase {

  /** How long to wait for something that must come. It guards against hangs, and times nothing. */
  static final Duration PATIENCE = Duration.ofSeconds(30);

  @LocalServerPort int port;
  WebTestClient client;

  @BeforeEach
  void connect() {
    client =
        WebTestClient.bindToServer()
            .baseUrl("http://127.0.0.1:" + port)
            .responseTimeout(PATIENCE)
            .build();
  }

  ResponseSpec post(String name, String json) {
    return post(name, MediaType.APPLICATION_JSON, json);
  }

  ResponseSpec post(String name, MediaType type, String body) {
    return client
        .post()
        .uri("/api/series/{name}", name)
        .contentType(type)
        .bodyValue(body.getBytes(StandardCharsets.UTF_8))
        .exchange();
  }

  ResponseSpec get(String uri, Object... variables) {
    return client.get().uri(uri, variables).exchange();
  }

  static void expectProblem(ResponseSpec response, int status, String... phrases) {
    response
        .expectStatus()
        .isEqualTo(status)
        .expectHeader()
        .contentType(MediaType.APPLICATION_PROBLEM_JSON)
        .expectBody()
        .jsonPath("$.detail")
        .value(
            String.class,
            detail -> assertThat(detail).contains(phrases).doesNotContain("`", "REDACTED"));
  }
}
