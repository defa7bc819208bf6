package io.github.watermarks.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.boot.test.context.SpringBootTest.WebEnvironment.RANDOM_PORT;

import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.channel.ChannelOption;
import io.netty.util.ResourceLeakDetector;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.boot.test.web.server.LocalServerPort;
import org.springframework.http.MediaType;
import org.springframework.http.client.reactive.ReactorClientHttpConnector;
import org.springframework.test.web.reactive.server.WebTestClient;
import org.springframework.test.web.reactive.server.WebTestClient.ResponseSpec;
import reactor.netty.http.client.HttpClient;

/** A client of the running server, on loopback. */
@SpringBootTest(webEnvironment = RANDOM_PORT)
@ExtendWith(OutputCaptureExtension.class)
public abstract class ServerTestBase {

  /** How long to wait for something that must come. It guards against hangs, and times nothing. */
  protected static final Duration PATIENCE = Duration.ofSeconds(30);

  @LocalServerPort protected int port;
  protected WebTestClient client;

  @BeforeEach
  void connect() {
    // The client's buffers go unwatched, so that any leak is the server's.
    HttpClient unwatched =
        HttpClient.create()
            .option(ChannelOption.ALLOCATOR, new UnpooledByteBufAllocator(false, true));
    client =
        WebTestClient.bindToServer(new ReactorClientHttpConnector(unwatched))
            .baseUrl("http://127.0.0.1:" + port)
            .responseTimeout(PATIENCE)
            .build();
  }

  protected ResponseSpec post(String name, String json) {
    return post(name, MediaType.APPLICATION_JSON, json);
  }

  protected ResponseSpec post(String name, MediaType type, String body) {
    return client
        .post()
        .uri("/api/series/{name}", name)
        .contentType(type)
        .bodyValue(body.getBytes(StandardCharsets.UTF_8))
        .exchange();
  }

  protected ResponseSpec delete(String name) {
    return client.delete().uri("/api/series/{name}", name).exchange();
  }

  /** Sends the path just as it is written. */
  protected ResponseSpec postTo(String path, String json) {
    return client
        .post()
        .uri(URI.create("http://127.0.0.1:" + port + path))
        .contentType(MediaType.APPLICATION_JSON)
        .bodyValue(json)
        .exchange();
  }

  /** Netty reports a leak once the buffer has been collected and another is allocated. */
  @AfterEach
  void noBufferLeaksOrIsReleasedTwice(CapturedOutput log) {
    assertThat(ResourceLeakDetector.getLevel()).isEqualTo(ResourceLeakDetector.Level.PARANOID);
    System.gc();
    get("/api/series").expectStatus().isOk().expectBody();
    assertThat(log.getAll()).doesNotContain("LEAK", "IllegalReferenceCountException");
  }

  protected ResponseSpec get(String uri, Object... variables) {
    return client.get().uri(uri, variables).exchange();
  }

  protected static void expectProblem(ResponseSpec response, int status, String... phrases) {
    response
        .expectStatus()
        .isEqualTo(status)
        .expectHeader()
        .contentType(MediaType.APPLICATION_PROBLEM_JSON)
        .expectBody()
        .jsonPath("$.detail")
        .value(
            String.class,
            detail ->
                assertThat(detail)
                    .contains(phrases)
                    .doesNotContain("`", "REDACTED")
                    .doesNotContainPattern("[Ee]xpect[^.]*JSON String")
                    .doesNotContainPattern("\\([^)]*\\(line"));
  }
}
