package io.github.watermarks;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Sinks;
import reactor.test.StepVerifier;
import reactor.test.subscriber.TestSubscriber;

/** Elements are their own timestamps, in seconds. A row reads "start=count". */
class EveryPeriodTest {
  private static final WindowStatistic<Integer, Long> COUNT =
      Watermarks.<Integer>movingSummary(
              Window.<Integer>eventTime(ofSeconds(10), Instant::ofEpochSecond))
          .map(Summary::count);

  private final TestClock clock = new TestClock();
  private final PeriodOptions inSilence = PeriodOptions.defaults().advancingInSilence(clock);
  private final Sinks.Many<Integer> source = Sinks.many().unicast().onBackpressureBuffer();
  private final TestSubscriber<String> slow = TestSubscriber.builder().initialRequest(0).build();

  @Test
  void withAGraceItStartsAtTheEarliestPeriodThatIsStillOpen() {
    StepVerifier.create(
            rows(Flux.just(35, 12, 71), COUNT, PeriodOptions.defaults().grace(ofSeconds(30))))
        .expectNext("10=1", "20=-", "30=1", "40=-", "50=-", "60=-", "70=1")
        .verifyComplete();
  }

  @Test
  void aPeriodWithElementsButNoResultIsEmptyToo() {
    Window<Integer> pairs =
        Window.<Integer>eventTime(ofSeconds(10), Instant::ofEpochSecond)
            .where(x -> x > 0)
            .minCount(2);

    StepVerifier.create(
            rows(
                Flux.just(0, 11, 21, 22), Watermarks.<Integer>max(pairs), PeriodOptions.defaults()))
        .expectNext("0=-", "10=-", "20=22")
        .verifyComplete();
  }

  @Test
  void emptyPeriodsAreMadeOnDemandAndAGapThatIsTooLongStaysUnfilled() {
    StepVerifier.create(
            rows(Flux.just(0, 1_000_010, 2_000_030, 2_000_050), COUNT, PeriodOptions.defaults()), 2)
        .expectNext("0=1", "10=-")
        .thenRequest(Long.MAX_VALUE)
        .expectNextCount(99_999)
        .expectNext("1000010=1", "2000030=1", "2000040=-", "2000050=1")
        .verifyComplete();
  }

  @Test
  void theGapBeforeALeapWaitsUntilThatIsBelieved() {
    rows(source.asFlux(), COUNT, PeriodOptions.defaults()).subscribe(slow);
    slow.request(99);

    List.of(1, 2, 500).forEach(source::tryEmitNext);
    assertThat(slow.getReceivedOnNext()).containsExactly("0=2");
    List.of(21, 22, 23, 24, 30).forEach(source::tryEmitNext);
    assertThat(slow.getReceivedOnNext()).containsExactly("0=2", "10=-", "20=2");
  }

  @Test
  void aBacklogAfterAStallCountsInEveryPeriodThatWasNotEmitted() {
    rows(source.asFlux(), COUNT, inSilence).subscribe(slow);
    slow.request(999);

    IntStream.range(0, 5).forEach(source::tryEmitNext);
    clock.advance(ofSeconds(30));
    for (int second = 5; second < 600; second++) {
      source.tryEmitNext(second);
      clock.advance(ofMillis(500));
    }
    source.tryEmitComplete();

    List<String> rows = slow.getReceivedOnNext();
    assertThat(rows).hasSize(60).startsWith("0=5", "10=-", "20=-");
    assertThat(rows.subList(3, 60)).allMatch(row -> row.endsWith("=10"));
  }

  @Test
  void silenceGoesOnAfterAStallOfMoreThanTheLongestGap() {
    rows(source.asFlux(), COUNT, inSilence).subscribe(slow);
    slow.request(99);
    source.tryEmitNext(1);

    clock.shift(ofSeconds(2_000_000).toNanos());
    clock.advance(ofSeconds(25));

    assertThat(slow.getReceivedOnNext()).containsExactly("0=1", "2000000=-", "2000010=-");
  }

  @Test
  void theEndOfTimeSetsNoTimer() {
    Window<Instant> window = Window.eventTime(ofSeconds(10), time -> time);
    Flux.just(Instant.MAX)
        .concatWith(Flux.never())
        .transform(Watermarks.everyPeriod(Watermarks.<Instant>max(window), inSilence))
        .subscribe();

    clock.advance(ofHours(1));

    assertThat(clock.scheduled()).isZero();
  }

  @Test
  void silenceClosesPeriodsAndAnElementThatIsNotLateTakesOverAgain() {
    rows(source.asFlux(), COUNT, inSilence).subscribe(slow);
    slow.request(99);
    clock.advance(ofHours(1));
    source.tryEmitNext(3);

    clock.advance(ofMillis(16_999));
    assertThat(slow.getReceivedOnNext()).containsExactly("0=1");
    clock.advance(ofSeconds(8));
    source.tryEmitNext(15);
    source.tryEmitNext(21);
    clock.advance(ofMillis(8_999));
    assertThat(slow.getReceivedOnNext()).containsExactly("0=1", "10=-");
    clock.advance(ofMillis(1));

    assertThat(slow.getReceivedOnNext()).containsExactly("0=1", "10=-", "20=1");
    assertThat(clock.mostPending()).isOne();
    slow.cancel();
    assertThat(clock.pending()).isZero();
  }

  @Test
  void aSourceThatIsHeldBackIsNotSilent() {
    rows(Flux.range(0, 3000).hide(), COUNT, inSilence).subscribe(slow);
    for (int i = 0; i < 300; i++) {
      clock.advance(ofMinutes(5));
      slow.request(1);
    }

    assertThat(slow.getReceivedOnNext()).hasSize(300).allMatch(row -> row.endsWith("=10"));
  }

  @Test
  void aReplayDoesNotSetTheTimerForEachElement() {
    Flux.range(0, 5000)
        .map(i -> i / 500)
        .concatWith(Flux.never())
        .transform(Watermarks.tumbling(COUNT, inSilence))
        .subscribe();

    assertThat(clock.scheduled()).isLessThan(5);
  }

  @Test
  void aClockThatJumpsFarBringsNoFloodAndRowsGoOn() {
    Window<Object> second = Window.time(ofSeconds(1), clock);
    rows(Flux.never(), Watermarks.<Integer>max(second), PeriodOptions.defaults()).subscribe(slow);
    slow.request(Long.MAX_VALUE);

    clock.shiftWallClock(ofDays(400));
    clock.advance(ofSeconds(3));
    clock.shiftWallClock(Duration.ZERO);
    clock.advance(ofSeconds(3));

    assertThat(slow.getReceivedOnNext()).hasSizeBetween(5, 8).last().isEqualTo("1800000005=-");
  }

  @Test
  void silenceIsForEventTime() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Watermarks.everyPeriod(Watermarks.timeMode(ofSeconds(1)), inSilence))
        .withMessageStartingWith("advancingInSilence is for event-time windows");
  }

  private static <R> Flux<String> rows(
      Flux<Integer> seconds, WindowStatistic<Integer, R> statistic, PeriodOptions options) {
    return seconds
        .transform(Watermarks.everyPeriod(statistic, options))
        .map(
            row ->
                row.start().getEpochSecond() + "=" + row.value().map(String::valueOf).orElse("-"));
  }
}
