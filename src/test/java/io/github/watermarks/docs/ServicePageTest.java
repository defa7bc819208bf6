package io.github.watermarks.docs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.Codec;
import io.github.watermarks.HighWaterMark;
import io.github.watermarks.Keyed;
import io.github.watermarks.KeyedHighWaterMark;
import io.github.watermarks.KeyedTracker;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;
import reactor.test.scheduler.VirtualTimeScheduler;

class ServicePageTest {

  private final VirtualTimeScheduler clock = VirtualTimeScheduler.getOrSet();

  @AfterEach
  void restoreRealTime() {
    VirtualTimeScheduler.reset();
  }

  @Test
  void anAlertIgnoresAnHourOfSteadyLatencyButNotASpike() {
    Window<Object> minute =
        Window.time(Duration.ofMinutes(1)).resolution(Duration.ofSeconds(1)).minCount(200);
    KeyedHighWaterMark<String, Double> peaks = KeyedHighWaterMark.of(minute);
    KeyedTracker<String, Double, Map<Double, Double>> usual =
        KeyedTracker.of(Watermarks.approximateQuantiles(minute, List.of(0.99), 0.01));
    Flux<Keyed<String, Double>> alerts =
        peaks
            .newHigh()
            .filter(
                high ->
                    usual
                        .value(high.key())
                        .filter(q -> high.value() > 3 * q.get(0.99))
                        .isPresent());

    List<Double> alerted = new ArrayList<>();
    AtomicInteger newHighs = new AtomicInteger();
    alerts.map(Keyed::value).subscribe(alerted::add);
    peaks.newHigh().subscribe(high -> newHighs.incrementAndGet());
    Random random = new Random(8);
    for (int i = 0; i <= 72_000; i++) {
      double millis = i == 72_000 ? 500 : 20 * Math.exp(random.nextGaussian() / 4);
      peaks.store("/orders", millis);
      usual.store("/orders", millis);
      clock.advanceTimeBy(ofMillis(50));
    }

    assertThat(newHighs).hasValueBetween(40, 80);
    assertThat(alerted).containsExactly(500.0);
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
