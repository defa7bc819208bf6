package io.github.watermarks.calls;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static reactor.test.publisher.TestPublisher.Violation.DEFER_CANCELLATION;

import io.github.watermarks.TestClock;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.RejectedExecutionException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;
import reactor.core.Disposable;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;
import reactor.test.StepVerifier;
import reactor.test.publisher.TestPublisher;
import reactor.test.subscriber.TestSubscriber;
import reactor.test.util.RaceTestUtils;

/** The hedge has learned a delay of 10 ms. Attempts go on after a cancel, as they do in a race. */
@Isolated("threads only race if each has a core")
class CallTest {
  private final TestClock clock = new TestClock();
  private final Hedge hedge =
      Hedge.builder().minCalls(1).budget(1).quantile(0.5).span(ofDays(1)).scheduler(clock).build();
  private final List<TestPublisher<String>> attempts = new CopyOnWriteArrayList<>();
  private final List<Object> discarded = new CopyOnWriteArrayList<>();
  private final List<Object> dropped = new CopyOnWriteArrayList<>();
  private final Mono<String> call =
      Mono.defer(
          () -> {
            TestPublisher<String> attempt = TestPublisher.createNoncompliant(DEFER_CANCELLATION);
            attempts.add(attempt);
            return Mono.fromDirect(attempt);
          });

  @BeforeEach
  void learn() {
    Hooks.onErrorDropped(dropped::add);
    Hooks.onNextDropped(dropped::add);
    hedge.apply(Mono.delay(ofMillis(10), clock)).subscribe();
    clock.advance(ofMillis(10));
  }

  @AfterEach
  void nothingIsLeftOrLogged() {
    Hooks.resetOnErrorDropped();
    Hooks.resetOnNextDropped();
    assertThat(dropped).isEmpty();
    assertThat(clock.pending()).isZero();
  }

  @Test
  void theFirstValueWinsAndWaitsForDemandAndTheOtherIsCancelledAndDiscarded() {
    StepVerifier.create(hedge.apply(call), 0)
        .then(() -> clock.advance(ofMillis(10)))
        .then(() -> attempts.get(1).emit("second"))
        .then(() -> attempts.get(0).assertCancelled().emit("first"))
        .thenRequest(1)
        .expectNext("second")
        .expectComplete()
        .verifyThenAssertThat()
        .hasDiscardedExactly("first");
    attempts.get(1).assertNotCancelled();
    assertThat(hedge.counts()).isEqualTo(new Hedge.Counts(2, 1, 1, 0));
  }

  @Test
  void aLoneFailureEndsTheCallAndTwoGiveTheEarlier() {
    IOException earlier = new IOException("earlier");
    IOException later = new IOException("later");

    StepVerifier.create(hedge.apply(Mono.error(later))).verifyErrorMatches(error -> error == later);
    StepVerifier.create(hedge.apply(call))
        .then(() -> clock.advance(ofMillis(10)))
        .then(() -> attempts.get(1).error(earlier))
        .then(() -> attempts.get(0).error(later))
        .verifyErrorSatisfies(
            error -> assertThat(error).isSameAs(earlier).hasSuppressedException(later));
  }

  @Test
  void anyRaceGivesExactlyOneEndAndLosesNoValue() {
    Random random = new Random(5);
    AdaptiveTimeout timeout =
        AdaptiveTimeout.between(ofMillis(50), ofMillis(50)).scheduler(clock).build();
    for (int round = 0; round < 4000; round++) {
      attempts.clear();
      discarded.clear();
      TestSubscriber<String> subscriber = TestSubscriber.create();
      timeout
          .apply(hedge.apply(call))
          .doOnDiscard(String.class, discarded::add)
          .subscribe(subscriber);
      clock.advance(ofMillis(random.nextBoolean() ? 0 : 49));
      List<String> sent = new CopyOnWriteArrayList<>();
      List<Runnable> racers = new ArrayList<>(List.of(() -> clock.advance(ofMillis(50))));
      for (TestPublisher<String> attempt : attempts) {
        String value = "value " + racers.size();
        racers.add(
            List.<Runnable>of(
                    () -> {
                      sent.add(value);
                      attempt.emit(value);
                    },
                    attempt::complete,
                    () -> attempt.error(new IOException()))
                .get(random.nextInt(3)));
      }
      boolean cancels = random.nextInt(3) == 0;
      if (cancels) {
        racers.add(subscriber::cancel);
      }

      RaceTestUtils.race(racers.toArray(Runnable[]::new));

      assertThat(subscriber.getProtocolErrors()).isEmpty();
      assertThat(cancels || subscriber.isTerminated()).isTrue();
      assertThat(Stream.concat(subscriber.getReceivedOnNext().stream(), discarded.stream()))
          .containsExactlyInAnyOrderElementsOf(sent);
      assertThat(clock.pending()).isZero();
    }
  }

  @Test
  void onlyAnswersTeachAndTheFourthCallToReachTheLimitIsAProbe() {
    AdaptiveTimeout timeout =
        AdaptiveTimeout.between(ofMillis(1), ofSeconds(9))
            .minCalls(3)
            .quantile(0.5)
            .scheduler(clock)
            .build();
    IntStream.range(0, 3).forEach(i -> timeout.apply(Mono.delay(ofMillis(100), clock)).subscribe());
    clock.advance(ofMillis(100));
    List<String> errors = new ArrayList<>();

    IntStream.range(0, 9).forEach(i -> timeout.apply(Mono.never()).subscribe().dispose());
    IntStream.range(0, 5)
        .forEach(
            i ->
                timeout
                    .apply(Mono.never())
                    .subscribe(null, error -> errors.add(error.getMessage())));
    clock.advance(ofMillis(8999));
    assertThat(errors).hasSize(4).allMatch(message -> message.endsWith(" 300 ms"));
    clock.advance(ofMillis(1));
    assertThat(errors).hasSize(5).last().asString().endsWith(" 9000 ms");
    clock.advance(ofDays(1));
    assertThat(timeout.timeout()).isEqualTo(ofMillis(300));

    timeout.apply(Mono.delay(ofMillis(800), clock)).subscribe();
    clock.advance(ofMillis(800));
    assertThat(timeout.timeout()).isEqualTo(ofMillis(1600));
    assertThat(timeout.counts()).isEqualTo(new AdaptiveTimeout.Counts(18, 5, 2));
  }

  @Test
  void aProbeThatIsCancelledMakesRoomForTheNext() {
    AdaptiveTimeout timeout =
        AdaptiveTimeout.between(ofMillis(10), ofSeconds(9)).minCalls(1).scheduler(clock).build();
    timeout.apply(Mono.empty()).subscribe();

    for (int i = 0; i < 10; i++) {
      Disposable open = timeout.apply(Mono.never()).onErrorComplete().subscribe();
      clock.advance(ofMillis(20));
      open.dispose();
    }

    assertThat(timeout.counts()).isEqualTo(new AdaptiveTimeout.Counts(11, 3, 7));
  }

  @Test
  void aHedgeThatWinsTeachesItsOwnLatency() {
    Hedge slowest = Hedge.builder().minCalls(1).budget(1).quantile(1).scheduler(clock).build();
    slowest.apply(Mono.delay(ofMillis(10), clock)).subscribe();
    clock.advance(ofMillis(10));
    Queue<Mono<Long>> servers =
        new ArrayDeque<>(List.of(Mono.never(), Mono.delay(ofMillis(40), clock)));

    slowest.apply(Mono.defer(servers::remove)).subscribe();
    clock.advance(ofSeconds(2));

    assertThat(slowest.delay()).contains(ofMillis(40));
  }

  @Test
  void anEmptyAnswerWinsUnlessItIsMadeAFailure() {
    Mono<String> found =
        call.switchIfEmpty(Mono.error(NoSuchElementException::new)).transform(hedge::apply);

    StepVerifier.create(hedge.apply(call))
        .then(() -> clock.advance(ofMillis(10)))
        .then(() -> attempts.get(1).complete())
        .verifyComplete();
    StepVerifier.create(found)
        .then(() -> clock.advance(ofMillis(10)))
        .then(() -> attempts.get(3).complete())
        .then(() -> attempts.get(2).emit("first"))
        .expectNext("first")
        .verifyComplete();
  }

  @Test
  void aSchedulerThatRefusesFailsATimeoutAndOnlySkipsAHedge() {
    Hedge timerless = Hedge.builder().minCalls(1).scheduler(Schedulers.immediate()).build();
    AdaptiveTimeout timeout =
        AdaptiveTimeout.between(ofMillis(1), ofSeconds(9))
            .scheduler(Schedulers.immediate())
            .build();

    StepVerifier.create(timerless.apply(Mono.just(1)).repeat(1)).expectNext(1, 1).verifyComplete();
    StepVerifier.create(timeout.apply(call)).verifyError(RejectedExecutionException.class);
    assertThat(timerless.delay().orElseThrow()).isGreaterThanOrEqualTo(ofMillis(1));
    assertThat(attempts).isEmpty();
  }

  @Test
  void aBuilderRefusesABadValueAndNamesIt() {
    AdaptiveTimeout.Builder timeout = AdaptiveTimeout.between(ofMillis(1), ofSeconds(1));
    Map<String, Runnable> calls =
        Map.of(
            "budget", () -> Hedge.builder().budget(1.1),
            "quantile", () -> Hedge.builder().quantile(95),
            "span", () -> Hedge.builder().span(Duration.ZERO),
            "minCalls", () -> timeout.minCalls(0),
            "factor", () -> timeout.factor(Double.NaN),
            "min", () -> AdaptiveTimeout.between(Duration.ZERO, ofSeconds(1)),
            "max", () -> AdaptiveTimeout.between(ofSeconds(2), ofSeconds(1)));

    calls.forEach(
        (name, bad) ->
            assertThatIllegalArgumentException()
                .isThrownBy(bad::run)
                .withMessageStartingWith(name + " must be"));
  }
}
