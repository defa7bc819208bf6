package io.github.watermarks.docs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.github.watermarks.Codec;
import io.github.watermarks.Distribution;
import io.github.watermarks.HighWaterMark;
import io.github.watermarks.KeyedHighWaterMark;
import io.github.watermarks.KeyedTracker;
import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.test.StepVerifier;
import reactor.test.scheduler.VirtualTimeScheduler;

class ServicePageTest {

  private final VirtualTimeScheduler clock = VirtualTimeScheduler.getOrSet();

  @AfterEach
  void restoreRealTime() {
    VirtualTimeScheduler.reset();
  }

  @Test
  void latencyPerRouteMergesAcrossInstances() {
    byte[] fromAnotherInstance = Distribution.of(0.01, 900).toBytes();

    KeyedTracker<String, Long, Map<Duration, Distribution>> routes =
        KeyedTracker.of(
            Watermarks.each(
                List.of(Duration.ofMinutes(1), Duration.ofMinutes(5), Duration.ofMinutes(15)),
                span ->
                    Watermarks.movingDistribution(
                        Window.time(span).resolution(span.dividedBy(12)), 0.01)));

    routes.store("/orders", 42L); // from any thread, at any rate, in fixed memory

    Distribution here = routes.values().get("/orders").get(Duration.ofMinutes(1));
    Distribution fleet = here.merge(Distribution.fromBytes(fromAnotherInstance));
    double p99 = fleet.quantile(0.99);

    assertThat(p99).isCloseTo(42 + 0.99 * 858, within(1e-9));
  }

  @Test
  void thePeakInFlightIncludesWhatBeganLongAgo() {
    class InFlight {
      final HighWaterMark<Integer> peak =
          HighWaterMark.of(Window.time(Duration.ofMinutes(1)).holding());
      private int now;

      synchronized void add(int change) {
        peak.store(now += change);
      }

      <T> Mono<T> count(Mono<T> call) {
        return call.doFirst(() -> add(1)).doFinally(signal -> add(-1));
      }
    }
    InFlight calls = new InFlight();

    calls.count(Mono.never()).subscribe();
    calls.count(Mono.delay(ofMinutes(10))).subscribe();
    clock.advanceTimeBy(ofSeconds(659));
    assertThat(calls.peak.value()).contains(2);
    clock.advanceTimeBy(ofSeconds(1));
    assertThat(calls.peak.value()).contains(1);
  }

  @Test
  void aFailingElementIsSkippedAndLeavesTheWindowAsItWas() {
    List<Object> skipped = new ArrayList<>();

    Flux<Double> sums =
        Flux.just("1", "oops", "2")
            .transform(Watermarks.movingSummary(Window.count(2), Double::parseDouble))
            .map(Summary::sum)
            .onErrorContinue((error, element) -> skipped.add(element));

    StepVerifier.create(sums).expectNext(1.0, 3.0).verifyComplete();
    assertThat(skipped).containsExactly("oops");
  }

  @Test
  void aFluxResumesFromATracker() {
    HighWaterMark<Double> before = HighWaterMark.of(Window.time(Duration.ofHours(24)));
    before.store(9.0);
    byte[] saved = before.snapshot();
    Flux<Double> prices = Flux.just(5.0, 10.0);

    HighWaterMark<Double> dayHigh = HighWaterMark.of(Window.time(Duration.ofHours(24)));
    dayHigh.restore(saved);
    Flux<Double> breakouts = prices.filter(dayHigh::store);

    StepVerifier.create(breakouts).expectNext(10.0).verifyComplete();
  }

  @Test
  void aTypeOfYourOwnNeedsACodec() {
    KeyedHighWaterMark<URI, Long> peaks = KeyedHighWaterMark.of(Window.all());
    peaks.store(URI.create("/orders"), 42L);

    Codec<URI> uris =
        Codec.of(
            URI.class,
            uri -> uri.toString().getBytes(UTF_8),
            bytes -> URI.create(new String(bytes, UTF_8)));
    byte[] saved = peaks.snapshot(uris);

    peaks.reset();
    peaks.restore(saved, uris);
    assertThat(peaks.value(URI.create("/orders"))).contains(42L);
  }
}
