package io.github.watermarks.docs;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.Alarm;
import io.github.watermarks.AlarmEvent;
import io.github.watermarks.Keyed;
import io.github.watermarks.Summary;
import io.github.watermarks.Tracker;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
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
import reactor.test.scheduler.VirtualTimeScheduler;

class AlarmsPageTest {

  record Reading(String sensor, double celsius) {}

  private final VirtualTimeScheduler clock = VirtualTimeScheduler.getOrSet();
  private final Sinks.Many<Reading> sensors = Sinks.many().unicast().onBackpressureBuffer();
  private final Flux<Reading> readings = sensors.asFlux();

  @AfterEach
  void restoreRealTime() {
    VirtualTimeScheduler.reset();
  }

  private Flux<Keyed<String, AlarmEvent<Double>>> overheating() {
    Window<Object> lastMinute = Window.time(Duration.ofMinutes(1)).skipNaN();
    Alarm<Number> hot = Alarm.above(80, 75).firingAfter(Duration.ofMinutes(2)).keptInSilence();

    Flux<Keyed<String, AlarmEvent<Double>>> alarms =
        readings
            .transform(
                Watermarks.livePerKey(
                    Reading::sensor,
                    Watermarks.movingSummary(lastMinute, Reading::celsius).map(Summary::mean)))
            .transform(hot::watchKeys);
    return alarms;
  }

  @Test
  void aHotSensorThatBreaksAndThenDiesStaysFiringUntilItIsCool() {
    List<Keyed<String, AlarmEvent<Double>>> heard = new ArrayList<>();
    overheating().subscribe(heard::add);

    report(1000, 12, sensor -> sensor == 7 ? 90 : 20);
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
        Alarm.silentFor(Duration.ofMinutes(4))
            .watchKeys(
                readings.transform(
                    Watermarks.livePerKey(
                        Reading::sensor,
                        Watermarks.movingSummary(
                                Window.time(Duration.ofMinutes(1)).skipNaN(), Reading::celsius)
                            .map(Summary::mean))),
                installed);

    List<String> heard = new ArrayList<>();
    silent.subscribe(
        event ->
            heard.add(
                event.key()
                    + " "
                    + event.value().firing()
                    + " "
                    + event.value().at().getEpochSecond()));
    report(1, 1, sensor -> 20);
    report(1, 59, sensor -> Double.NaN);
    report(2, 1, sensor -> 20);
    assertThat(heard).containsExactly("1 true 240", "0 true 300", "0 false 600", "1 false 600");
  }

  /** Each sensor reports every ten seconds. */
  private void report(int count, int times, IntToDoubleFunction celsius) {
    for (int time = 0; time < times; time++) {
      for (int sensor = 0; sensor < count; sensor++) {
        sensors.tryEmitNext(new Reading("" + sensor, celsius.applyAsDouble(sensor))).orThrow();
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

    final Flux<AlarmEvent<Double>> failing = Alarm.above(0.05, 0.02).keptInSilence().watch(polled);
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
