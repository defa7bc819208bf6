package io.github.watermarks.incident;

import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Mono;

/**
 * A service with no code for its figures. Its application.properties has all that the starter
 * needs.
 */
@SpringBootApplication
@RestController
class Shop {
  private final Incident incident;
  private final String instanceName;

  Shop(Incident incident, @Value("${watermarks.instance-name}") String instanceName) {
    this.incident = incident;
    this.instanceName = instanceName;
  }

  @GetMapping("/orders/{id}")
  Mono<String> order(@PathVariable int id) {
    return work(12).delayElement(incident.delayOn(instanceName)).thenReturn("order " + id);
  }

  @PostMapping("/orders")
  Mono<String> place() {
    return work(45).thenReturn("placed");
  }

  @GetMapping("/products/{id}")
  Mono<String> product(@PathVariable int id) {
    return work(5).thenReturn("product " + id);
  }

  @GetMapping("/search")
  Mono<String> search() {
    return work(30).thenReturn("results");
  }

  /** Takes a log-normal time. */
  private static Mono<Long> work(double medianMillis) {
    return Mono.delay(
        Duration.ofNanos(
            Math.round(
                1e6 * medianMillis * Math.exp(ThreadLocalRandom.current().nextGaussian() / 2))));
  }
}
