package io.github.watermarks.incident;

import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.springframework.http.HttpMethod;
import org.springframework.web.reactive.function.client.WebClient;
import reactor.core.Disposable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Twenty requests a second for each instance, half of them for orders. */
final class Traffic {
  private static final int MOST_OPEN = 256;

  private Traffic() {}

  static Disposable sendTo(List<URI> shops) {
    WebClient client = WebClient.create();
    warmUp(client, shops);
    return Flux.interval(Duration.ofMillis(50))
        .onBackpressureDrop()
        .flatMapIterable(tick -> shops, 1)
        .flatMap(
            shop -> send(client, shop).timeout(Duration.ofSeconds(5)).onErrorComplete(), MOST_OPEN)
        .subscribe();
  }

  private static Mono<?> send(WebClient client, URI shop) {
    int id = ThreadLocalRandom.current().nextInt(10_000);
    int kind = ThreadLocalRandom.current().nextInt(10);
    String path =
        kind == 0
            ? "orders"
            : kind < 3 ? "search?q=" + id : kind < 5 ? "products/" + id : "orders/" + id;
    return client
        .method(kind == 0 ? HttpMethod.POST : HttpMethod.GET)
        .uri(shop.resolve(path))
        .retrieve()
        .toBodilessEntity();
  }

  /**
   * A cold JVM's first answers are slow. They go to a route with no objective, so that only the
   * incident fires.
   */
  private static void warmUp(WebClient client, List<URI> shops) {
    Flux.range(0, 100)
        .flatMapIterable(round -> shops)
        .flatMap(
            shop -> client.get().uri(shop.resolve("products/1")).retrieve().toBodilessEntity(),
            2 * shops.size())
        .blockLast();
  }
}
