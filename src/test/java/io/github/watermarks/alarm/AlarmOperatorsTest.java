package io.github.watermarks.alarm;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.watermarks.Alarm;
import io.github.watermarks.AlarmEvent;
import io.github.watermarks.Keyed;
import io.github.watermarks.Summary;
import io.github.watermarks.TestClock;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import io.github.watermarks.alarm.Played.Reading;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import reactor.core.Exceptions;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Sinks;
import reactor.test.StepVerifier;
import reactor.test.scheduler.VirtualTimeScheduler;
import reactor.test.subscriber.TestSubscriber;
import reactor.util.context.Context;

/** An event reads "+second" for a firing, and "-second" for a clearing. */
class AlarmOperatorsTest {
  private static final Window<Reading> MINUTE = Window.eventTime(ofMinutes(1), Reading::time);
  private static final WindowStatistic<Reading, Double> MEAN = mean(MINUTE);
  private static final Alarm<Number> HOT = Alarm.above(80, 75).firingAfter(ofMinutes(2));

  @Test
  void aSparseSensorFiresAndOneHotReadingDoesNot() {
    assertThat(replay(every(90, 0, 400, 90), HOT)).containsExactly("+120");
    assertThat(replay(every(600, 0, 1300, 90), HOT)).containsExactly("+600");
    assertThat(
            replay(
                List.of(Reading.at(1, 0, 90), Reading.at(1, 60, 20)),
                Alarm.above(80).firingAfter(ofMinutes(1))))
        .isEmpty();
  }

  @Test
  void aWaitLapsesAfterADayWithNoResult() {
    assertThat(replay(every(86_459, 0, 90_000, 90), HOT)).containsExactly("+86459");
    assertThat(replay(every(86_460, 0, 90_000, 90), HOT)).isEmpty();
  }

  @Test
  void aSensorThatBurnsOutStaysOnUnlessSilenceClears() {
    assertThat(live(every(10, 0, 200, 90), MEAN, HOT)).containsExactly("+120");
    assertThat(live(every(10, 0, 200, 90), MEAN, HOT.clearedInSilence()))
        .containsExactly("+120", "-250");
  }

  @Test
  void aRateFallsToZeroAlsoThroughAMapAndACombine() {
    WindowStatistic<Reading, Double> perMinute =
        Watermarks.combine(
            Watermarks.rate(MINUTE), Watermarks.rate(MINUTE).map(rate -> 60 * rate), (a, b) -> b);

    assertThat(live(every(10, 0, 200, 1), perMinute, Alarm.below(0.5))).containsExactly("+250");
    assertThat(live(List.of(), perMinute, Alarm.below(0.5))).containsExactly("+60");
  }

  @Test
  void inSilenceEventTimeRunsOnASlackBehindAndNoDateGoesBack() {
    Played<AlarmEvent<Double>> played =
        new Played<>(clock -> Watermarks.alarm(MEAN, Alarm.silentFor(ofMinutes(5)).on(clock)));

    assertThat(played.send(every(10, 0, 60, 20)).after(ofSeconds(359))).isEmpty();
    assertThat(told(played.after(ofSeconds(1)))).containsExactly("+350");
    every(10, 60, 410, 20).forEach(played.source::tryEmitNext);
    assertThat(told(played.after(ofSeconds(359)))).containsExactly("+350", "-350");
    assertThat(told(played.after(ofSeconds(1)))).containsExactly("+350", "-350", "+700");
  }

  @Test
  void aSourceThatIsHeldBackIsNotSilent() {
    TestClock clock = new TestClock();
    TestSubscriber<AlarmEvent<Double>> slow = TestSubscriber.builder().initialRequest(0).build();
    Flux.range(0, 2000)
        .map(i -> Reading.at(1, 60L * i, i % 2 * 100))
        .hide()
        .transform(Watermarks.alarm(MEAN, Alarm.above(50).clearedInSilence().on(clock)))
        .subscribe(slow);

    for (int i = 0; i < 1999; i++) {
      clock.advance(ofHours(1));
      slow.request(1);
    }

    assertThat(slow.getReceivedOnNext()).hasSize(1999).allMatch(event -> event.value().isPresent());
  }

  @Test
  void aGapOfYearsCostsNoMoreThanASpan() {
    AtomicInteger judged = new AtomicInteger();
    Alarm<Double> counting = Alarm.when(mean -> judged.incrementAndGet() < 0);

    Flux.just(Reading.at(1, -99_000_000, 1), Reading.at(1, -98_999_990, 2), Reading.at(1, 0, 3))
        .transform(Watermarks.alarm(Watermarks.timeWeightedMean(MINUTE, Reading::value), counting))
        .blockLast();

    assertThat(judged.get()).isBetween(60, 80);
  }

  @Test
  void aRuleThatFailsOrIsMissingFailsItsElementAndNamesTheKey() {
    List<String> failures = new ArrayList<>();
    Function<Integer, Alarm<Double>> rules =
        sensor -> sensor == 1 ? null : Alarm.when(mean -> 1 / (sensor - 2) > 0);

    StepVerifier.create(
            Flux.range(1, 3)
                .map(sensor -> Reading.at(sensor, 0, 1))
                .transform(Watermarks.alarmPerKey(Reading::sensor, MEAN, rules))
                .onErrorContinue(
                    (error, reading) ->
                        failures.add(
                            error.getMessage() + " " + error.getSuppressed()[0].getMessage()))
                .map(Keyed::key))
        .expectNext(3)
        .verifyComplete();

    assertThat(failures)
        .containsExactly("alarmOfKey returned null for the key 1", "/ by zero for the key 2");
  }

  @Test
  void theRulesOfAllKeysShareOneScheduler() {
    Played<Keyed<Integer, AlarmEvent<Double>>> played =
        new Played<>(
            clock ->
                Watermarks.alarmPerKey(
                    Reading::sensor,
                    mean(Window.count(2)),
                    (Integer sensor) -> HOT.on(sensor == 1 ? clock : new TestClock())));

    assertThat(played.send(List.of(Reading.at(1, 5, 90))).after(ofMinutes(2)))
        .map(event -> told(event.value()))
        .containsExactly("+125");
    played.source.tryEmitNext(Reading.at(2, 0, 0));
    assertThat(played.subscriber.expectTerminalError()).hasMessageContaining("the same scheduler");
  }

  @Test
  void aKeyThatIsClearAndEmptyGivesWayAndOneThatFiresDoesNot() {
    Flux<Reading> oneOffs = Flux.range(0, 5000).map(i -> Reading.at(i, i, 90));

    StepVerifier.create(
            oneOffs.transform(
                Watermarks.alarmPerKey(Reading::sensor, MEAN, Alarm.above(99)).maxKeys(200)))
        .verifyComplete();
    StepVerifier.create(
            oneOffs.transform(
                Watermarks.alarmPerKey(Reading::sensor, MEAN, Alarm.above(80)).maxKeys(200)))
        .expectNextCount(200)
        .verifyErrorMatches(Exceptions::isOverflow);
    StepVerifier.create(
            oneOffs
                .transform(
                    Watermarks.alarmPerKey(Reading::sensor, MEAN, Alarm.above(80))
                        .maxKeys(200)
                        .retiringAfter(ofMinutes(1)))
                .filter(event -> event.value().firing()))
        .expectNextCount(5000)
        .verifyComplete();
  }

  @Test
  void anExpectedKeyIsNotBlamedForTheClockOfTheFirst() {
    List<Reading> readings = new ArrayList<>(List.of(new Reading(0, Instant.EPOCH, 1)));
    IntStream.range(0, 600).forEach(i -> readings.add(Reading.at(1 + i % 5, i, 1)));

    var events =
        Flux.fromIterable(readings)
            .transform(
                Watermarks.alarmPerKey(Reading::sensor, MEAN, Alarm.silentFor(ofMinutes(5)))
                    .expecting(Set.of(1, 2, 3, 9)))
            .collectList()
            .block();

    assertThat(events).map(Keyed::key).containsExactlyInAnyOrder(0, 9);
    assertThat(events)
        .filteredOn(event -> event.key() == 9)
        .map(event -> told(event.value()))
        .containsExactly("+300");
  }

  @Test
  void anAlarmOutlivesTheDefaultScheduler() {
    VirtualTimeScheduler.getOrSet();
    try {
      Sinks.Many<Reading> source = Sinks.many().unicast().onBackpressureBuffer();
      TestSubscriber<AlarmEvent<Double>> events = TestSubscriber.create();
      source.asFlux().transform(Watermarks.alarm(mean(Window.count(1)), HOT)).subscribe(events);
      source.tryEmitNext(Reading.at(1, 0, 90));
      VirtualTimeScheduler.get().dispose();
      VirtualTimeScheduler next = VirtualTimeScheduler.getOrSet();
      source.tryEmitNext(Reading.at(1, 0, 90));

      next.advanceTimeBy(ofMinutes(2));

      assertThat(events.getReceivedOnNext()).hasSize(1);
      events.cancel();
    } finally {
      VirtualTimeScheduler.reset();
    }
  }

  @Test
  void silentForRefusesALiveFlowThatIsNeverEmpty() {
    Alarm<Object> silent = Alarm.silentFor(ofMinutes(1));
    Flux<Reading> source = Flux.never();

    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                silent.watch(source.transform(Watermarks.live(MEAN)).contextWrite(Context.empty())))
        .withMessageContaining("Watermarks.alarm");
    assertThat(silent.watch(source.transform(Watermarks.live(mean(Window.time(ofMinutes(1)))))))
        .isNotNull();
    assertThat(
            silent.watch(
                source
                    .transform(Watermarks.live(MEAN))
                    .timeout(ofMinutes(1), Flux.just(Optional.empty()))))
        .isNotNull();
    assertThat(
            silent.watchKeys(
                source.transform(Watermarks.livePerKey(Reading::sensor, MEAN, 9, ofMinutes(1)))))
        .isNotNull();
  }

  private static WindowStatistic<Reading, Double> mean(Window<? super Reading> window) {
    return Watermarks.movingSummary(window, Reading::value).map(Summary::mean);
  }

  private static List<Reading> every(int step, int from, int until, double value) {
    return IntStream.iterate(from, second -> second < until, second -> second + step)
        .mapToObj(second -> Reading.at(1, second, value))
        .toList();
  }

  private static List<String> replay(List<Reading> readings, Alarm<Number> alarm) {
    return told(
        Flux.fromIterable(readings).transform(Watermarks.alarm(MEAN, alarm)).collectList().block());
  }

  private static List<String> live(
      List<Reading> readings, WindowStatistic<Reading, Double> statistic, Alarm<Number> alarm) {
    return told(
        new Played<AlarmEvent<Double>>(clock -> Watermarks.alarm(statistic, alarm.on(clock)))
            .send(readings)
            .after(ofDays(3)));
  }

  private static List<String> told(List<AlarmEvent<Double>> events) {
    return events.stream().map(AlarmOperatorsTest::told).toList();
  }

  private static String told(AlarmEvent<?> event) {
    return (event.firing() ? "+" : "-") + Duration.between(Played.START, event.at()).toSeconds();
  }
}
