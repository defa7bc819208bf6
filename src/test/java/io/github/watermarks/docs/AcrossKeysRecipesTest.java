package io.github.watermarks.docs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.github.watermarks.Keyed;
import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.apache.datasketches.hll.HllSketch;
import org.apache.datasketches.hll.Union;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Sinks;
import reactor.test.scheduler.VirtualTimeScheduler;

/** The recipes for the highest keys, and for different values. */
class AcrossKeysRecipesTest {
  private final VirtualTimeScheduler clock = VirtualTimeScheduler.getOrSet();

  record Reading(String sensor, Instant time, double celsius) {}

  @AfterEach
  void restoreRealTime() {
    VirtualTimeScheduler.reset();
  }

  @Test
  void theHottestSensorsLeaveOutOneThatIsBrokenAndOneThatHasDied() {
    Sinks.Many<Reading> sensors = Sinks.many().unicast().onBackpressureBuffer();
    Flux<Reading> readings = sensors.asFlux();

    Window<Reading> lastMinute = Window.eventTime(Duration.ofMinutes(1), Reading::time);
    Flux<List<Keyed<String, Double>>> hottest =
        readings.transform(
            Watermarks.topKeys(
                Reading::sensor,
                Watermarks.movingSummary(lastMinute, Reading::celsius).map(Summary::mean),
                10));

    AtomicReference<List<Keyed<String, Double>>> latest = new AtomicReference<>();
    hottest.subscribe(latest::set);
    for (int second = 0; second < 300; second += 10) {
      for (int sensor = 0; sensor < (second < 60 ? 30 : 29); sensor++) {
        Instant time = Instant.ofEpochSecond(second + (sensor == 27 ? 10_800 : 0));
        sensors
            .tryEmitNext(new Reading("" + sensor, time, sensor == 28 ? Double.NaN : sensor))
            .orThrow();
      }
      clock.advanceTimeBy(Duration.ofSeconds(10));
    }
    assertThat(latest.get())
        .map(Keyed::key)
        .containsExactly("27", "26", "25", "24", "23", "22", "21", "20", "19", "18");
    clock.advanceTimeBy(Duration.ofMinutes(5));
    assertThat(latest.get()).isEmpty();
  }

  @Test
  void differentUsersAreCountedUntilTheyLeave() {
    Flux<String> users = Flux.just("a", "b", "a", "c").concatWith(Flux.never());

    Flux<Optional<Long>> active =
        users.transform(
            Watermarks.live(Watermarks.distinctCount(Window.time(Duration.ofMinutes(5)))));

    List<Optional<Long>> heard = new ArrayList<>();
    active.subscribe(heard::add);
    clock.advanceTimeBy(Duration.ofMinutes(5));
    assertThat(heard)
        .containsExactly(Optional.of(1L), Optional.of(2L), Optional.of(3L), Optional.empty());
  }

  static HllSketch sketchOf(List<String> users) {
    HllSketch sketch = new HllSketch(12);
    users.forEach(sketch::update);
    return sketch;
  }

  static HllSketch union(HllSketch older, HllSketch newer) {
    Union both = new Union(12);
    both.update(older);
    both.update(newer);
    return both.getResult();
  }

  @Test
  void aSketchEstimatesThemAndForgetsToo() {
    Flux<String> users =
        Flux.interval(Duration.ofSeconds(1))
            .take(600)
            .concatMapIterable(
                second ->
                    IntStream.range(0, 500).mapToObj(i -> "user" + (250 * second + i)).toList())
            .concatWith(Flux.never());

    Window<Object> recent = Window.time(Duration.ofMinutes(5)).resolution(Duration.ofSeconds(10));
    Flux<Optional<Double>> about =
        users
            .bufferTimeout(10_000, Duration.ofSeconds(1))
            .map(batch -> sketchOf(batch))
            .transform(
                Watermarks.live(
                    Watermarks.movingReduce(recent, (HllSketch a, HllSketch b) -> union(a, b))
                        .map(HllSketch::getEstimate)));

    AtomicReference<Optional<Double>> latest = new AtomicReference<>();
    about.subscribe(latest::set);
    clock.advanceTimeBy(Duration.ofMinutes(10));
    assertThat(latest.get().orElseThrow()).isCloseTo(75_250, withinPercentage(5));
    clock.advanceTimeBy(Duration.ofMinutes(6));
    assertThat(latest.get()).isEmpty();
  }
}
