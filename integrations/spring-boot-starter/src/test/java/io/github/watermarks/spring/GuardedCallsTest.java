package io.github.watermarks.spring;

import static io.github.watermarks.spring.Service.eventually;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.resilience4j.circuitbreaker.CallNotPermittedException;
import io.github.resilience4j.circuitbreaker.CircuitBreaker;
import io.github.resilience4j.reactor.circuitbreaker.operator.CircuitBreakerOperator;
import io.github.watermarks.calls.AdaptiveTimeout;
import io.github.watermarks.calls.Hedge;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.channel.ChannelOption;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.http.client.reactive.ReactorClientHttpConnector;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.reactive.function.client.WebClientRequestException;
import org.springframework.web.reactive.function.client.WebClientResponseException;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.netty.DisposableServer;
import reactor.netty.http.client.HttpClient;
import reactor.netty.http.server.HttpServer;
import reactor.netty.resources.ConnectionProvider;
import reactor.test.StepVerifier;
import reactor.test.scheduler.VirtualTimeScheduler;
import reactor.util.retry.Retry;

/**
 * The code in docs/calls.md, with a WebClient and a real server. The guards' timers are in virtual
 * time.
 */
class GuardedCallsTest {
  private final VirtualTimeScheduler clock = VirtualTimeScheduler.create();
  private final AtomicInteger requests = new AtomicInteger();
  private final AtomicInteger hanging = new AtomicInteger();
  private final UnpooledByteBufAllocator buffers = new UnpooledByteBufAllocator(false);

  /** Its first answer to "/stall" hangs in the middle of its body. */
  @AutoClose("disposeNow")
  private final DisposableServer server =
      HttpServer.create()
          .host("127.0.0.1")
          .handle(
              (request, response) -> {
                boolean stalls =
                    requests.incrementAndGet() == 1 && request.uri().endsWith("/stall");
                if (stalls) {
                  return response.sendString(
                      Flux.just("half")
                          .concatWith(Mono.never())
                          .doFirst(hanging::incrementAndGet)
                          .doOnCancel(hanging::decrementAndGet));
                }
                String status = request.uri().substring("/prices/".length());
                return status.matches("\\d+")
                    ? response.status(Integer.parseInt(status)).send()
                    : response.sendString(Mono.just("9.99"));
              })
          .bindNow();

  @AutoClose("dispose")
  private final ConnectionProvider twoConnections = ConnectionProvider.create("two", 2);

  private final WebClient client =
      WebClient.builder()
          .baseUrl("http://127.0.0.1:" + server.port())
          .clientConnector(
              new ReactorClientHttpConnector(
                  HttpClient.create(twoConnections).option(ChannelOption.ALLOCATOR, buffers)))
          .build();

  private final Hedge hedge = Hedge.builder().minCalls(1).budget(1).scheduler(clock).build();
  private final AdaptiveTimeout timeout =
      AdaptiveTimeout.between(ofSeconds(1), ofSeconds(2)).scheduler(clock).build();

  @BeforeEach
  void learn() {
    hedge.apply(Mono.just(1)).block();
  }

  @AfterEach
  void noConnectionIsHeldAndNoBufferLeaks() {
    eventually(() -> assertThat(hanging).hasValue(0));
    twoConnections.disposeLater().block(Service.PATIENCE);
    eventually(
        () ->
            assertThat(buffers.metric().usedHeapMemory() + buffers.metric().usedDirectMemory())
                .isZero());
  }

  @Test
  void aStalledBodyIsHedgedAndTheLoserLetsGo() {
    CompletableFuture<String> price = price("stall").toFuture();
    eventually(() -> assertThat(hanging).hasValue(1));
    clock.advanceTimeBy(ofMillis(1));

    assertThat(price.join()).isEqualTo("9.99");
    MeterRegistry registry = new SimpleMeterRegistry();
    FunctionCounter.builder("prices.hedged", hedge, each -> each.counts().hedged())
        .register(registry);
    assertThat(registry.get("prices.hedged").functionCounter().count()).isOne();
  }

  @Test
  void aStalledBodyIsTimedOut() {
    StepVerifier.create(timeout.apply(fetch("stall")))
        .then(() -> eventually(() -> assertThat(hanging).hasValue(1)))
        .then(() -> clock.advanceTimeBy(ofSeconds(2)))
        .verifyError(TimeoutException.class);
  }

  @Test
  void anErrorKeepsItsTypeAndAnEmptyAnswerStaysEmptyAndEachIsSentOnce() {
    StepVerifier.create(price("404")).verifyError(WebClientResponseException.NotFound.class);
    StepVerifier.create(price("429")).verifyError(WebClientResponseException.TooManyRequests.class);
    StepVerifier.create(price("503"))
        .verifyError(WebClientResponseException.ServiceUnavailable.class);
    StepVerifier.create(price("204")).verifyComplete();

    assertThat(requests).hasValue(4);
  }

  @Test
  void aRefusedConnectionIsRetriedUntilTheBreakerOpens() {
    server.disposeNow();
    CircuitBreaker breaker = CircuitBreaker.ofDefaults("prices");
    Mono<String> call = fetch("1");

    Mono<String> guarded =
        call.transform(hedge::apply)
            .transform(timeout::apply)
            .transformDeferred(CircuitBreakerOperator.of(breaker))
            .retryWhen(Retry.max(1).filter(WebClientRequestException.class::isInstance));

    StepVerifier.create(guarded)
        .verifyErrorSatisfies(
            error -> assertThat(error).hasCauseInstanceOf(WebClientRequestException.class));
    guarded.onErrorComplete().repeat(49).blockLast(Service.PATIENCE);
    StepVerifier.create(guarded).verifyError(CallNotPermittedException.class);
    assertThat(hedge.counts()).isEqualTo(new Hedge.Counts(101, 0, 0, 0));
  }

  @Test
  void theDefaultsWorkInRealTime() {
    Hedge hedge = Hedge.builder().build();
    AdaptiveTimeout timeout =
        AdaptiveTimeout.between(Duration.ofMillis(50), Duration.ofSeconds(20)).build();
    String id = "apple";

    Mono<String> price =
        client
            .get()
            .uri("/prices/{id}", id)
            .retrieve()
            .bodyToMono(String.class)
            .transform(hedge::apply)
            .transform(timeout::apply);

    StepVerifier.create(price).expectNext("9.99").verifyComplete();
  }

  private Mono<String> price(String id) {
    return fetch(id).transform(hedge::apply).transform(timeout::apply);
  }

  private Mono<String> fetch(String id) {
    return client.get().uri("/prices/{id}", id).retrieve().bodyToMono(String.class);
  }
}
