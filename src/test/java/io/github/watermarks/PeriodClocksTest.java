package io.github.watermarks;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.test.subscriber.TestSubscriber;

/** Periods on a bad day: a slow subscriber, and a wall clock that is set. */
class PeriodClocksTest {
  private final TestClock clock = new TestClock();
  private final Sinks.Many<Instant> source = Sinks.many().unicast().onBackpressureBuffer();
  private final List<PeriodResult<Double>> reports = new ArrayList<>();
  private final Window<Instant> endingNow =
      Window.<Instant>eventTime(ofMinutes(1), time -> time).endingNow(clock);

  @Test
  void aSlowSubscriberCostsNoElementEvenIfTheBacklogTakesItsTime() {
    TestSubscriber<PeriodResult<Summary>> subscriber =
        TestSubscriber.builder().initialRequest(0).build();
    AtomicBoolean throttled = new AtomicBoolean();
    source
        .asFlux()
        .concatMap(
            time ->
                throttled.get()
                    ? Mono.delay(ofMillis(10), clock).thenReturn(time)
                    : Mono.just(time),
            0)
        .transform(
            Watermarks.tumbling(Watermarks.movingSummary(endingNow, time -> 1), ofSeconds(5)))
        .subscribe(subscriber);

    send(2000, ofMillis(100));
    throttled.set(true);
    subscriber.request(Long.MAX_VALUE);
    send(1000, ofMillis(100));
    clock.advance(ofSeconds(5));

    assertThat(subscriber.getReceivedOnNext())
        .map(minute -> minute.value().count())
        .containsExactly(600L, 600L, 600L, 600L, 600L);
    assertThat(clock.pending()).isZero();
  }

  @Test
  void noClockClosesAPeriodWhileTheSubscriberKeepsTheSourcesThread() {
    Instant start = now();
    List<Long> counts = new ArrayList<>();
    source
        .asFlux()
        .transform(Watermarks.tumbling(Watermarks.movingSummary(endingNow, time -> 1)))
        .subscribe(
            minute -> {
              counts.add(minute.value().count());
              clock.advance(ofMinutes(3));
            });

    IntStream.range(0, 180).forEach(second -> source.tryEmitNext(start.plusSeconds(second)));
    source.tryEmitComplete();

    assertThat(counts).containsExactly(60L, 60L, 60L);
  }

  @ParameterizedTest
  @ValueSource(longs = {-3600, -600, -20, 20, 600, 86_400, -86_400})
  void aRateStaysTrueWhenTheClockIsSet(long seconds) {
    report(Window.time(ofMinutes(1), clock));

    send(150, ofSeconds(1));
    clock.shiftWallClock(ofSeconds(seconds));
    send(4000, ofSeconds(1));

    assertThat(reports).hasSizeGreaterThan(8).map(PeriodResult::value).containsOnly(1.0);
  }

  @Test
  void aShortStepBackReopensNothing() {
    report(Window.time(ofMinutes(1), clock));

    send(150, ofSeconds(1));
    clock.shiftWallClock(ofMinutes(-10));
    send(750, ofSeconds(1));

    assertThat(reports).map(PeriodResult::start).hasSize(5).isSorted().doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void oneReadingADayAheadDoesNotStopTheReports(boolean byArrival) {
    report(byArrival ? Window.time(ofMinutes(1), clock) : endingNow);

    send(150, ofSeconds(1));
    clock.shiftWallClock(ofDays(1));
    send(1, ofSeconds(1));
    clock.shiftWallClock(Duration.ZERO);
    reports.clear();
    send(449, ofSeconds(1));

    // By timestamps, the minute that the jump closed has been emitted, and stays closed.
    assertThat(reports)
        .hasSize(byArrival ? 9 : 8)
        .last()
        .isEqualTo(new PeriodResult<>(now().minusSeconds(60), now(), 1.0));
  }

  @Test
  void aLongPeriodClosesSoonAfterTheClockJumpsPastItsEnd() {
    report(Window.time(ofHours(1), clock));
    send(1, ofSeconds(1));

    clock.shiftWallClock(ofHours(2));
    clock.advance(ofMinutes(1));

    assertThat(reports).hasSize(1);
  }

  private void report(Window<? super Instant> window) {
    source
        .asFlux()
        .transform(Watermarks.tumbling(Watermarks.<Instant>rate(window)))
        .subscribe(reports::add);
  }

  private void send(int count, Duration pause) {
    for (int i = 0; i < count; i++) {
      source.tryEmitNext(now());
      clock.advance(pause);
    }
  }

  private Instant now() {
    return Instant.ofEpochMilli(clock.now(TimeUnit.MILLISECONDS));
  }
}
