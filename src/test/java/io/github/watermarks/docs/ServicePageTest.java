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
import io.github.watermarks.PeriodResult;
import io.github.watermarks.Summary;
import io.github.watermarks.Tracker;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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
  void theAlertIsSilentForAHealthyDay() {
    assertThat(alarmsOver(86_400, second -> 1)).isEmpty();
  }

  @Test
  void theAlertFiresOnceAsLatencyClimbsFiftyFoldInTenMinutes() {
    assertThat(alarmsOver(1200, second -> 1 + 49 * Math.max(0, second - 600) / 600.0))
        .containsExactly(true);
  }

  @Test
  void theAlertFiresOnceForASuddenOutageAndEndsAfterIt() {
    assertThat(alarmsOver(1200, second -> second >= 600 && second < 660 ? 250 : 1))
        .containsExactly(true, false);
  }

  /**
   * A hundred log-normal latencies a second, with a sigma of 1 and a median of 20 times a factor.
   */
  private List<Boolean> alarmsOver(int seconds, IntToDoubleFunction slowdown) {
    Tracker<Double, Map<Duration, Distribution>> latency =
        Tracker.of(
            Watermarks.each(
                List.of(Duration.ofMinutes(1), Duration.ofMinutes(5)),
                span ->
                    Watermarks.movingDistribution(
                        Window.time(span).resolution(span.dividedBy(12)).minCount(100), 0.01)));

    Flux<Boolean> alarms =
        Flux.interval(Duration.ofSeconds(5))
            .onBackpressureDrop()
            .map(
                tick ->
                    latency.value().orElse(Map.of()).values().stream()
                        .mapToDouble(millis -> (1 - millis.fractionAtMost(300)) / 0.01)
                        .summaryStatistics())
            .scan(
                false,
                (firing, burn) ->
                    firing ? burn.getMax() > 2 : burn.getCount() == 2 && burn.getMin() > 10)
            .distinctUntilChanged()
            .skip(1);

    List<Boolean> heard = new ArrayList<>();
    alarms.subscribe(heard::add);
    SplittableRandom random = new SplittableRandom(8);
    for (int second = 0; second < seconds; second++) {
      for (int i = 0; i < 100; i++) {
        latency.store(20 * slowdown.applyAsDouble(second) * Math.exp(random.nextGaussian()));
      }
      clock.advanceTimeBy(ofSeconds(1));
    }
    return heard;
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
  void theSlowestThreeOfTheLastMinute() {
    record Request(String path, long millis) {}

    Tracker<Request, List<Request>> slowest =
        Tracker.of(
            Watermarks.movingReduce(
                Window.time(Duration.ofMinutes(1)).resolution(Duration.ofSeconds(5)),
                (Request one) -> List.of(one),
                (older, newer) ->
                    Stream.concat(older.stream(), newer.stream())
                        .sorted(Comparator.comparingLong(Request::millis).reversed())
                        .limit(3)
                        .toList()));

    for (long millis : new long[] {999, 5, 70, 20, 80, 10}) {
      slowest.store(new Request("/", millis));
      clock.advanceTimeBy(ofSeconds(10));
    }
    assertThat(slowest.value().orElseThrow()).map(Request::millis).containsExactly(80L, 70L, 20L);
  }

  @Test
  void aSensorThatWentSilentDuringADeployIsReported() {
    KeyedHighWaterMark<String, Instant> before = KeyedHighWaterMark.of(Window.all());
    List.of("attic", "cellar").forEach(sensor -> before.store(sensor, Instant.EPOCH));
    byte[] saved = before.snapshot();
    clock.advanceTimeBy(ofMinutes(10));
    InstantSource wall = () -> Instant.ofEpochMilli(clock.now(TimeUnit.MILLISECONDS));

    KeyedHighWaterMark<String, Instant> lastHeard = KeyedHighWaterMark.of(Window.all());
    lastHeard.restore(saved);
    lastHeard.store("attic", wall.instant()); // for each reading

    Flux<Set<String>> silent =
        Flux.interval(Duration.ofSeconds(10))
            .onBackpressureDrop()
            .map(tick -> wall.instant().minus(Duration.ofMinutes(5)))
            .map(
                limit ->
                    lastHeard.values().entrySet().stream()
                        .filter(sensor -> sensor.getValue().isBefore(limit))
                        .map(Map.Entry::getKey)
                        .collect(Collectors.toSet()))
            .distinctUntilChanged();

    List<Set<String>> reports = new ArrayList<>();
    silent.subscribe(reports::add);
    clock.advanceTimeBy(ofMinutes(6));
    assertThat(reports).containsExactly(Set.of("cellar"), Set.of("attic", "cellar"));
  }

  @Test
  void aReportComesEachMinuteAlsoWhenTheStreamGoesQuiet() {
    Flux<Long> latencies = Flux.just(10L, 30L).concatWith(Flux.never());

    Flux<PeriodResult<Distribution>> reports =
        latencies.transform(
            Watermarks.tumbling(
                Watermarks.movingDistribution(Window.time(Duration.ofMinutes(1)), 0.01)));

    List<PeriodResult<Distribution>> heard = new ArrayList<>();
    reports.subscribe(heard::add);
    clock.advanceTimeBy(ofMinutes(1));
    assertThat(heard)
        .containsExactly(
            new PeriodResult<>(
                Instant.EPOCH, Instant.ofEpochSecond(60), Distribution.of(0.01, 10, 30)));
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
