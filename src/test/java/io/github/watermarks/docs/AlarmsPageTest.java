package io.github.watermarks.docs;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.Alarm;
import io.github.watermarks.AlarmEvent;
import io.github.watermarks.Keyed;
import io.github.watermarks.KeyedAlarm;
import io.github.watermarks.Summary;
import io.github.watermarks.Tracker;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.SignalType;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Schedulers;
import reactor.test.StepVerifier;
import reactor.test.scheduler.VirtualTimeScheduler;

class AlarmsPageTest {

  record Reading(String sensor, Instant time, double celsius) {}

  private final VirtualTimeScheduler clock = VirtualTimeScheduler.getOrSet();
  private final Sinks.Many<Reading> sensors = Sinks.many().unicast().onBackpressureBuffer();
  private final Flux<Reading> readings = sensors.asFlux();
  private final WindowStatistic<Reading, Double> mean =
      Watermarks.movingSummary(
              Window.eventTime(Duration.ofMinutes(1), Reading::time), Reading::celsius)
          .map(Summary::mean);

  @AfterEach
  void restoreRealTime() {
    VirtualTimeScheduler.reset();
  }

  private Flux<Keyed<String, AlarmEvent<Double>>> overheating() {
    WindowStatistic<Reading, Double> mean =
        Watermarks.movingSummary(
                Window.eventTime(Duration.ofMinutes(1), Reading::time), Reading::celsius)
            .map(Summary::mean);
    Alarm<Number> hot = Alarm.above(80, 75).firingAfter(Duration.ofMinutes(2));

    Flux<Keyed<String, AlarmEvent<Double>>> alarms =
        readings.transform(Watermarks.alarmPerKey(Reading::sensor, mean, hot));
    return alarms;
  }

  @Test
  void aWaitThatRunsOutInSilenceEndsWithTheNextResult() {
    List<String> heard = new ArrayList<>();
    overheating().subscribe(event -> heard.add(shown(event)));

    int[][] timeline = {{0, 85}, {90, 86}, {180, 87}, {270, 78}, {3600, 70}};
    for (int[] row : timeline) {
      clock.advanceTimeTo(Instant.ofEpochSecond(row[0]));
      sensors.tryEmitNext(new Reading("a", Instant.ofEpochSecond(row[0]), row[1])).orThrow();
    }
    sensors.tryEmitComplete().orThrow();
    assertThat(heard).containsExactly("a true 120", "a false 3600");
  }

  @Test
  void threeThresholdsOnHistory() {
    // A day in which each hour begins with ten minutes at 72, 82 or 92. One clock is in 1970.
    Flux<Reading> history =
        Flux.range(0, 1440)
            .concatMap(
                minute ->
                    Flux.just(0L, 1_600_000_000L)
                        .map(
                            origin ->
                                new Reading(
                                    "" + origin,
                                    Instant.ofEpochSecond(origin + 60L * minute),
                                    minute % 60 < 10 ? 72 + 10 * (minute / 60 % 3) : 20)));

    Flux<String> tried =
        Flux.just(70, 80, 90)
            .concatMap(
                limit ->
                    history
                        .transform(
                            Watermarks.alarmPerKey(
                                Reading::sensor,
                                mean,
                                Alarm.above(limit, limit - 5).firingAfter(Duration.ofMinutes(2))))
                        .filter(event -> event.value().firing())
                        .count()
                        .map(firings -> "over " + limit + ": " + firings));

    StepVerifier.create(tried)
        .expectNext("over 70: 48", "over 80: 32", "over 90: 16")
        .verifyComplete();
  }

  @Test
  void eachKeyHasItsOwnLimit() {
    Map<String, Double> limits = Map.of("1", 95.0);

    KeyedAlarm<Reading, String, Double> overItsLimit =
        Watermarks.alarmPerKey(
            Reading::sensor, mean, sensor -> Alarm.above(limits.getOrDefault(sensor, 80.0)));

    List<String> heard = new ArrayList<>();
    readings.transform(overItsLimit).subscribe(event -> heard.add(shown(event)));
    report(3, 2, sensor -> 90);
    assertThat(heard).containsExactly("0 true 0", "2 true 0");
  }

  @Test
  void trafficThatStopsIsBelowAnyLimit() {
    Flux<Long> orders = Flux.interval(ofMillis(100)).take(3000).concatWith(Flux.never());

    Flux<AlarmEvent<Double>> tooFew =
        orders.transform(
            Watermarks.alarm(
                Watermarks.rate(Window.time(Duration.ofMinutes(1))),
                Alarm.below(1, 2).firingAfter(Duration.ofMinutes(1))));

    List<AlarmEvent<Double>> heard = new ArrayList<>();
    tooFew.subscribe(heard::add);
    clock.advanceTimeBy(ofSeconds(400));
    assertThat(heard).isEmpty();
    clock.advanceTimeBy(ofSeconds(20));
    assertThat(heard).map(AlarmEvent::value).containsExactly(Optional.of(0.0));
  }

  @Test
  void aHotSensorThatBreaksAndThenDiesStaysFiringUntilItIsCool() {
    List<Keyed<String, AlarmEvent<Double>>> heard = new ArrayList<>();
    overheating().subscribe(heard::add);

    report(1000, 13, sensor -> sensor == 7 ? 90 : 20);
    report(1000, 12, sensor -> sensor == 7 ? Double.NaN : 20);
    clock.advanceTimeBy(ofHours(1));
    assertThat(heard)
        .containsExactly(
            new Keyed<>(
                "7",
                new AlarmEvent<>(
                    true, Instant.EPOCH, Instant.ofEpochSecond(120), Optional.of(90.0))));

    report(1000, 1, sensor -> 20);
    assertThat(heard).map(event -> event.value().firing()).containsExactly(true, false);
  }

  @Test
  void theAlarmsThatAreFiringNow() {
    Flux<Keyed<String, AlarmEvent<Double>>> alarms = overheating();
    List<Throwable> pager = new ArrayList<>();

    Map<String, AlarmEvent<Double>> firing = new ConcurrentHashMap<>();
    alarms.subscribe(
        change ->
            firing.compute(
                change.key(), (key, old) -> change.value().firing() ? change.value() : null),
        pager::add);

    report(3, 18, sensor -> 90);
    assertThat(firing).containsOnlyKeys("0", "1", "2");
    report(2, 6, sensor -> sensor == 0 ? 20 : 78);
    assertThat(firing).containsOnlyKeys("1", "2");
    sensors.tryEmitError(new IOException("the broker is gone")).orThrow();
    assertThat(firing).containsOnlyKeys("1", "2");
    assertThat(pager).singleElement().isInstanceOf(IOException.class);
  }

  @Test
  void aSensorThatDiesIsReportedAndSoIsOneThatDiedDuringTheDeploy() {
    Set<String> installed = Set.of("0", "1");

    Flux<Keyed<String, AlarmEvent<Double>>> silent =
        readings.transform(
            Watermarks.alarmPerKey(Reading::sensor, mean, Alarm.silentFor(Duration.ofMinutes(5)))
                .expecting(installed)
                .retiringAfter(Duration.ofDays(7)));

    List<String> heard = new ArrayList<>();
    silent.subscribe(event -> heard.add(shown(event)));
    report(1, 1, sensor -> 20);
    report(1, 59, sensor -> Double.NaN);
    clock.advanceTimeBy(ofHours(1));
    assertThat(heard).containsExactlyInAnyOrder("0 true 300", "1 true 300");
    clock.advanceTimeBy(Duration.ofDays(7));
    assertThat(heard.subList(2, heard.size()))
        .containsExactlyInAnyOrder("0 false 604800", "1 false 604800");
  }

  private static String shown(Keyed<String, AlarmEvent<Double>> event) {
    return event.key() + " " + event.value().firing() + " " + event.value().at().getEpochSecond();
  }

  /** Each sensor reports every ten seconds. */
  private void report(int count, int times, IntToDoubleFunction celsius) {
    for (int time = 0; time < times; time++) {
      for (int sensor = 0; sensor < count; sensor++) {
        sensors
            .tryEmitNext(
                new Reading(
                    "" + sensor,
                    Instant.ofEpochMilli(clock.now(TimeUnit.MILLISECONDS)),
                    celsius.applyAsDouble(sensor)))
            .orThrow();
      }
      clock.advanceTimeBy(ofSeconds(10));
    }
  }

  static class Goal {
    private final Tracker<Boolean, Double> badShare =
        Tracker.of(
            Watermarks.movingSummary(
                    Window.time(Duration.ofMinutes(1))
                        .resolution(Duration.ofSeconds(5))
                        .minCount(100),
                    (Boolean bad) -> bad ? 1 : 0)
                .map(Summary::mean));

    private final Flux<Optional<Double>> polled =
        Flux.interval(Duration.ofSeconds(5)).map(tick -> badShare.value());

    final Flux<AlarmEvent<Double>> failing = Alarm.above(0.05, 0.02).watch(polled);
    final Flux<AlarmEvent<Double>> stalled = Alarm.silentFor(Duration.ofMinutes(1)).watch(polled);

    <T> Mono<T> count(Mono<T> call) {
      return Mono.defer(
          () -> {
            long start = now();
            return call.doFinally(
                end -> badShare.store(end == SignalType.ON_ERROR || now() - start > 300_000_000));
          });
    }

    private static long now() {
      return Schedulers.parallel().now(TimeUnit.NANOSECONDS);
    }
  }

  @Nested
  class AnAlertOnRequests {
    private final SplittableRandom random = new SplittableRandom(8);
    private final Goal goal = new Goal();
    private final List<Boolean> failing = new ArrayList<>();
    private final List<Boolean> stalled = new ArrayList<>();

    @BeforeEach
    void startHealthy() {
      goal.failing.subscribe(event -> failing.add(event.firing()));
      goal.stalled.subscribe(event -> stalled.add(event.firing()));
      run(120, () -> taking(20));
    }

    @Test
    void isQuietWhileAllIsWell() {
      run(4 * 3600, () -> taking(20));

      assertThat(failing).isEmpty();
      assertThat(stalled).isEmpty();
    }

    @Test
    void firesOnceForSlowAnswersAndClearsAfterThem() {
      run(600, () -> taking(100));
      assertThat(failing).containsExactly(true);

      run(120, () -> taking(20));
      assertThat(failing).containsExactly(true, false);
    }

    @Test
    void firesWhenEveryCallIsRefusedAndStaysSoWhenNoneComes() {
      run(20, () -> Mono.error(new IOException("refused")));
      clock.advanceTimeBy(ofHours(1));

      assertThat(failing).containsExactly(true);
      assertThat(stalled).containsExactly(true);
    }

    @Test
    void firesForAHangWhoseCallersGiveUp() {
      for (int i = 0; i < 200; i++) {
        goal.count(Mono.never()).timeout(ofSeconds(2)).onErrorComplete().subscribe();
      }
      clock.advanceTimeBy(ofSeconds(10));

      assertThat(failing).containsExactly(true);
    }

    @Test
    void saysSoWhenNoCallEndsAtAll() {
      run(130, Mono::never);

      assertThat(stalled).containsExactly(true);
    }

    /** Log-normal, with a sigma of 1. */
    private Mono<Long> taking(double medianMillis) {
      return Mono.delay(ofMillis(Math.round(medianMillis * Math.exp(random.nextGaussian()))));
    }

    private void run(int seconds, Supplier<Mono<Long>> server) {
      for (int call = 0; call < 10 * seconds; call++) {
        goal.count(server.get()).onErrorComplete().subscribe();
        clock.advanceTimeBy(ofMillis(100));
      }
    }
  }
}
