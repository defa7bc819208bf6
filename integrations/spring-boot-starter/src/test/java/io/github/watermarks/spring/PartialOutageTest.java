package io.github.watermarks.spring;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.calls.AdaptiveTimeout;
import io.github.watermarks.calls.Hedge;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntSupplier;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.publisher.Mono;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;
import reactor.test.scheduler.VirtualTimeScheduler;

/**
 * The guards with their defaults, a WebClient and a real server. Its delays and their timers are in
 * virtual time.
 */
class PartialOutageTest {

  private static final int CALLS = 600;

  private final VirtualTimeScheduler clock = VirtualTimeScheduler.create();
  private final Hedge hedge = Hedge.builder().scheduler(clock).build();
  private final AdaptiveTimeout timeout =
      AdaptiveTimeout.between(ofMillis(50), ofSeconds(20)).scheduler(clock).build();
  private final Set<String> open = ConcurrentHashMap.newKeySet();

  /** The attempts that wait for virtual time at the server. */
  private final Map<String, Long> heldUntil = new ConcurrentHashMap<>();

  /** It answers {@code /ID/MILLIS} after that time. */
  @AutoClose("disposeNow")
  private final DisposableServer server =
      HttpServer.create()
          .host("127.0.0.1")
          .route(
              routes ->
                  routes.get(
                      "/{id}/{millis}",
                      (request, response) -> {
                        long millis = Long.parseLong(request.param("millis"));
                        if (millis == 0) {
                          return response.sendString(Mono.just("9.99"));
                        }
                        long until = clock.now(MILLISECONDS) + millis;
                        Mono<Long> due =
                            Mono.fromFuture(Mono.delay(ofMillis(millis), clock).toFuture(), true);
                        heldUntil.put(request.param("id"), until);
                        return response.sendString(due.thenReturn("9.99"));
                      }))
          .bindNow();

  private final WebClient client = WebClient.create("http://127.0.0.1:" + server.port());
  private int attempts;

  @Test
  void callsThatMissTheCacheAreSparedAfterTheFirstFew() {
    assertThat(failures(call -> call % 33 == 32 ? 300 : 0)).isEqualTo(3);
    assertThat(timeout.timeout()).isEqualTo(ofMillis(600));
  }

  @Test
  void oneHungPodOfFiveRaisesNeitherGuard() {
    long failures = failures(call -> attempts % 5 == 0 ? 1_000_000 : 0);

    assertThat(failures).isPositive().isLessThan(CALLS * 15 / 100);
    assertThat(hedge.counts().won()).isGreaterThan(CALLS / 10);
    assertThat(timeout.timeout()).isEqualTo(ofMillis(50));
    assertThat(hedge.delay()).contains(ofMillis(1));
  }

  /** One call at a time, after a hundred healthy ones. */
  private long failures(IntUnaryOperator millis) {
    IntStream.range(0, 100).forEach(call -> fails(() -> 0));
    return IntStream.range(0, CALLS).filter(call -> fails(() -> millis.applyAsInt(call))).count();
  }

  private boolean fails(IntSupplier millis) {
    CompletableFuture<String> price =
        Mono.defer(() -> attempt(millis))
            .transform(hedge::apply)
            .transform(timeout::apply)
            .toFuture();
    for (int step : new int[] {1, 49, 250, 20_000, 0}) {
      Awaitility.await()
          .pollInSameThread()
          .pollDelay(Duration.ZERO)
          .pollInterval(ofMillis(1))
          .atMost(Service.PATIENCE)
          .until(() -> price.isDone() || isAllHeld());
      if (!price.isDone()) {
        clock.advanceTimeBy(ofMillis(step));
      }
    }
    return price.handle((value, error) -> error != null).join();
  }

  private Mono<String> attempt(IntSupplier millis) {
    String id = "" + ++attempts;
    open.add(id);
    return client
        .get()
        .uri("/{id}/{millis}", id, millis.getAsInt())
        .retrieve()
        .bodyToMono(String.class)
        .doFinally(end -> open.remove(id));
  }

  private boolean isAllHeld() {
    List<String> ids = List.copyOf(open);
    return !ids.isEmpty()
        && ids.stream().allMatch(id -> heldUntil.getOrDefault(id, -1L) > clock.now(MILLISECONDS));
  }
}
