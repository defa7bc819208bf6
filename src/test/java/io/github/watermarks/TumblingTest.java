package io.github.watermarks;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import reactor.core.CoreSubscriber;
import reactor.core.Disposable;
import reactor.core.Exceptions;
import reactor.core.Scannable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import reactor.test.StepVerifier;
import reactor.test.publisher.TestPublisher;
import reactor.test.scheduler.VirtualTimeScheduler;
import reactor.test.subscriber.TestSubscriber;
import reactor.test.util.RaceTestUtils;

class TumblingTest {

  private static final Window<Long> MINUTE = Window.eventTime(ofMinutes(1), Instant::ofEpochSecond);
  private static final WindowStatistic<Long, Long> COUNT = count(MINUTE);

  private final TestClock clock = new TestClock();
  private final TestPublisher<Long> source = TestPublisher.create();

  @Test
  void oneTimerIsPendingWhileAPeriodIsOpenAndNoneOtherwise() {
    List<Long> counts = new ArrayList<>();
    Disposable flow = timed(clock).subscribe(period -> counts.add(period.value()));
    assertThat(clock.pending()).isZero();

    source.next(1L, 2L, 3L);
    clock.advance(ofMinutes(1).minusMillis(1));
    assertThat(counts).isEmpty();
    clock.advance(ofMillis(1));
    assertThat(counts).containsExactly(3L);
    assertThat(clock.pending()).isZero();

    source.next(4L);
    flow.dispose();
    assertThat(clock.pending()).isZero();
    assertThat(clock.scheduled()).isEqualTo(2);
  }

  @Test
  void aClockThatStepsBackReopensNothing() {
    List<PeriodResult<Long>> results = new ArrayList<>();
    timed(clock).subscribe(results::add);
    source.next(1L);
    clock.advance(ofSeconds(61));

    clock.shiftWallClock(ofSeconds(-30));
    source.next(2L);
    clock.advance(ofSeconds(88));
    assertThat(results).hasSize(1);
    clock.advance(ofSeconds(1));

    assertThat(results).map(PeriodResult::value).containsExactly(1L, 1L);
    assertThat(results.get(1).start()).isEqualTo(results.get(0).end());
  }

  @Test
  void anErrorFollowsAPeriodThatIsOverThoughItsTimerIsLate() {
    StepVerifier.create(timed(clock).map(PeriodResult::value))
        .then(() -> source.next(1L, 2L))
        .then(() -> clock.shiftWallClock(ofMinutes(1)))
        .then(() -> source.error(new IOException("source")))
        .expectNext(2L)
        .verifyErrorMessage("source");
  }

  @Test
  void aPeriodStaysOpenWhileItsSourceIsAskedForMore() {
    StepVerifier.create(
            Flux.range(0, 1000).map(i -> 1L).hide().transform(Watermarks.tumbling(COUNT)))
        .expectNext(minute(0, 1000))
        .verifyComplete();
  }

  @Test
  void itsSubscriberTellsItsPrefetchAndWhetherItWasCancelled() {
    List<Scannable> subscribers = new ArrayList<>();
    Flux<Long> spied =
        new Flux<>() {
          @Override
          public void subscribe(CoreSubscriber<? super Long> actual) {
            subscribers.add(Scannable.from(actual));
            source.subscribe(actual);
          }
        };
    Disposable cancelled = spied.transform(Watermarks.tumbling(COUNT)).subscribe();
    spied.transform(Watermarks.tumbling(COUNT)).subscribe();
    assertThat(subscribers)
        .map(each -> each.scan(Scannable.Attr.PREFETCH))
        .containsExactly(256, 256);
    assertThat(subscribers)
        .map(each -> each.scan(Scannable.Attr.CANCELLED))
        .containsExactly(false, false);

    cancelled.dispose();
    source.complete();

    assertThat(subscribers)
        .map(each -> each.scan(Scannable.Attr.CANCELLED))
        .containsExactly(true, false);
  }

  @Test
  void aRejectedTimerFailsTheFlow() {
    StepVerifier.create(timed(Schedulers.immediate()))
        .then(() -> source.next(1L))
        .verifyError(RejectedExecutionException.class);
    source.assertCancelled();
  }

  @Test
  void theTimerRacesElementsRequestsAndCancellationAndLosesNothing() {
    for (int round = 0; round < 300; round++) {
      VirtualTimeScheduler time = VirtualTimeScheduler.create();
      TestPublisher<Long> racing = TestPublisher.create();
      TestSubscriber<PeriodResult<Long>> subscriber =
          TestSubscriber.builder().initialRequest(0).build();
      racing
          .flux()
          .transform(Watermarks.tumbling(count(Window.time(ofSeconds(1), time))))
          .subscribe(subscriber);
      boolean cancels = round % 3 == 0;

      RaceTestUtils.race(
          () -> LongStream.range(0, 150).forEach(racing::next),
          () -> IntStream.range(0, 40).forEach(i -> time.advanceTimeBy(ofMillis(700))),
          () -> {
            IntStream.range(0, 20).forEach(i -> subscriber.request(1));
            if (cancels) {
              subscriber.cancel();
            }
          });
      racing.complete();
      subscriber.request(Long.MAX_VALUE);
      time.advanceTime();

      List<PeriodResult<Long>> results = subscriber.getReceivedOnNext();
      assertThat(results).map(PeriodResult::start).isSorted().doesNotHaveDuplicates();
      assertThat(subscriber.getProtocolErrors()).isEmpty();
      if (!cancels) {
        assertThat(results.stream().mapToLong(PeriodResult::value).sum()).isEqualTo(150);
        assertThat(subscriber.isTerminatedComplete()).isTrue();
      }
    }
  }

  @Test
  void slowDemandHoldsTheSourceBackAndAnErrorFollowsTheClosedPeriods() {
    AtomicInteger pulled = new AtomicInteger();
    Flux<Long> minutes =
        Flux.range(0, 5000)
            .doOnNext(i -> pulled.incrementAndGet())
            .map(i -> 60L * i)
            .concatWith(Mono.error(new IOException("source")));

    StepVerifier.create(minutes.transform(Watermarks.tumbling(COUNT)), 1)
        .expectNextCount(1)
        .then(() -> assertThat(pulled).hasValue(256))
        .thenRequest(Long.MAX_VALUE)
        .expectNextCount(4998)
        .verifyErrorMessage("source");
  }

  @Test
  void aHundredThousandKeysCloseAtOnceUnderSlowDemand() {
    int keys = 100_000;
    Window<Long> window =
        Window.eventTime(ofMinutes(1), i -> Instant.ofEpochSecond(60 * (i / keys)));
    Flux<Long> elements = Flux.range(0, keys + 1).map(Long::valueOf);

    assertThat(
            elements
                .transform(
                    Watermarks.tumblingPerKey(
                        i -> i,
                        count(window),
                        PeriodOptions.defaults().sharedClock().maxKeys(keys)))
                .limitRate(1)
                .map(Keyed::key)
                .collectList()
                .block())
        .isEqualTo(elements.collectList().block());
  }

  @Test
  void periodsCountFromTheEpochInBothDirectionsAndEndWhereInstantsDo() {
    Flux<Instant> times =
        Flux.just(
            Instant.MIN,
            Instant.ofEpochSecond(-61),
            Instant.ofEpochSecond(-1, 5),
            Instant.MAX,
            Instant.MAX);

    StepVerifier.create(
            times.transform(
                Watermarks.tumbling(
                    count(
                        Window.<Instant>eventTime(ofMinutes(1), time -> time)
                            .maxAhead(ChronoUnit.FOREVER.getDuration())))))
        .expectNext(new PeriodResult<>(Instant.MIN, Instant.MIN.plusSeconds(60), 1L))
        .expectNext(minute(-120, 1), minute(-60, 1))
        .expectNext(
            new PeriodResult<>(Instant.MAX.truncatedTo(ChronoUnit.MINUTES), Instant.MAX, 2L))
        .verifyComplete();
  }

  @Test
  void lateElementsAndThoseTooFarAheadAreToldOnceAndCloseNothing() {
    List<Long> ignored = new ArrayList<>();
    Window<Long> window =
        MINUTE
            .maxAhead(ofMinutes(2), Clock.fixed(Instant.EPOCH, ZoneOffset.UTC))
            .onIgnored(ignored::add);
    WindowStatistic<Long, Long> twice = Watermarks.combine(count(window), count(window), Long::sum);

    StepVerifier.create(
            Flux.just(1L, 999L, 64L, 2L, 65L, 3L)
                .transform(Watermarks.tumbling(twice, ofSeconds(5))))
        .expectNext(minute(0, 4), minute(60, 4))
        .verifyComplete();
    assertThat(ignored).containsExactly(999L, 3L);
  }

  @Test
  void onlyKeysWithAnOpenPeriodCountAndOneTooManyChangesNothing() {
    List<Object> refused = new ArrayList<>();
    Flux<Long> times = Flux.just(1L, 2L, 61L, 63L, 74L, 75L, 131L, 132L);

    StepVerifier.create(
            times
                .transform(
                    Watermarks.tumblingPerKey(
                        time -> time % 10,
                        COUNT,
                        PeriodOptions.defaults().sharedClock().grace(ofSeconds(10)).maxKeys(2)))
                .onErrorContinue(
                    error ->
                        Exceptions.isOverflow(error)
                            && error.getMessage().contains("more than 2 keys"),
                    (error, time) -> refused.add(time))
                .map(Keyed::key))
        .expectNext(1L, 2L, 1L, 4L, 1L, 2L)
        .verifyComplete();
    assertThat(refused).containsExactly(63L, 75L);
  }

  @Test
  void aKeyThatGoesOnInALaterPeriodKeepsItsPlaceWhenTheEarlierCloses() {
    StepVerifier.create(
            Flux.just(1L, 61L, 72L)
                .transform(Watermarks.tumblingPerKey(time -> time % 10, COUNT, ofSeconds(10), 1)))
        .verifyErrorMatches(Exceptions::isOverflow);
  }

  @Test
  void aPeriodThatClosesMakesRoomForTheOneThatClosesIt() {
    StepVerifier.create(
            Flux.range(0, 100_002)
                .map(i -> 60L * i)
                .transform(Watermarks.tumbling(COUNT, ofMinutes(99_999))))
        .expectNextCount(100_002)
        .verifyComplete();
  }

  @Test
  void aKeyWhoseElementsAreAllSkippedTakesNoPlace() {
    Window<Double> window = Window.<Double>eventTime(ofMinutes(1), x -> Instant.EPOCH).skipNaN();

    StepVerifier.create(
            Flux.just(Double.NaN, 1.0)
                .transform(
                    Watermarks.tumblingPerKey(
                        x -> x, Watermarks.<Double>max(window), Duration.ZERO, 1))
                .map(Keyed::key))
        .expectNext(1.0)
        .verifyComplete();
  }

  @Test
  void tooManyOpenPeriodsOverflow() {
    StepVerifier.create(
            Flux.range(0, 100_001)
                .map(i -> 60L * i)
                .transform(Watermarks.tumbling(COUNT, ofDays(999))))
        .verifyErrorMatches(
            error -> Exceptions.isOverflow(error) && error.getMessage().contains("100000 periods"));
  }

  @Test
  void anOpenPeriodKeepsOnePartialResult() {
    Window<Long> tiny = MINUTE.maxRetained(1);
    WindowStatistic<Long, List<Object>> all =
        Watermarks.combine(
            Watermarks.combine(
                Watermarks.<Long>max(tiny),
                Watermarks.<Long>ewma(tiny, ofSeconds(5)),
                (max, mean) -> max),
            Watermarks.<Long>movingDistribution(tiny, 0.01),
            (max, distribution) -> List.of(max, distribution.count()));

    StepVerifier.create(
            Flux.range(0, 600)
                .map(i -> 59L - i % 60)
                .transform(Watermarks.tumbling(all))
                .map(PeriodResult::value))
        .expectNext(List.of(59L, 600L))
        .verifyComplete();
  }

  @Test
  void aResultThatFailsNamesItsKeyAndCanBeSkipped() {
    WindowStatistic<Long, Long> fragile = Watermarks.combine(COUNT, COUNT, (a, b) -> 6 / (a - 2));
    Flux<Long> results =
        Flux.just(1L, 11L, 2L, 61L)
            .transform(Watermarks.tumblingPerKey(time -> time % 10, fragile))
            .map(Keyed::key);

    StepVerifier.create(results)
        .verifyErrorSatisfies(
            error ->
                assertThat(error)
                    .isInstanceOf(ArithmeticException.class)
                    .hasStackTraceContaining("for the key 1"));
    StepVerifier.create(results.onErrorContinue((error, value) -> {}))
        .expectNext(2L, 1L)
        .verifyComplete();
  }

  @Test
  void whatHasNoPeriodsIsRefusedAtTheCall() {
    Window<Object> timed = Window.time(ofMinutes(1));
    Map<String, ThrowingCallable> refusals =
        Map.of(
            "time, event-time and calendar", () -> Watermarks.tumbling(count(Window.count(3))),
            "grace is for event-time", () -> Watermarks.tumbling(count(timed), ofSeconds(1)),
            "zero or more", () -> Watermarks.tumbling(COUNT, ofSeconds(-1)),
            "reach across", () -> Watermarks.tumbling(Watermarks.<Long>max(timed.holding())),
            "timeWeightedMean", () -> Watermarks.tumbling(Watermarks.<Long>timeWeightedMean(timed)),
            "agree", () -> Watermarks.tumbling(Watermarks.combine(COUNT, count(timed), Long::sum)),
            "maxKeys", () -> Watermarks.tumblingPerKey(i -> i, COUNT, Duration.ZERO, 0));

    refusals.forEach(
        (words, call) ->
            assertThatIllegalArgumentException().isThrownBy(call).withMessageContaining(words));
  }

  private Flux<PeriodResult<Long>> timed(Scheduler scheduler) {
    return source
        .flux()
        .transform(Watermarks.tumbling(count(Window.time(ofMinutes(1), scheduler))));
  }

  private static <T> WindowStatistic<T, Long> count(Window<? super T> window) {
    return Watermarks.movingReduce(window, element -> 1L, Long::sum);
  }

  private static PeriodResult<Long> minute(long start, long value) {
    return new PeriodResult<>(
        Instant.ofEpochSecond(start), Instant.ofEpochSecond(start + 60), value);
  }
}
