package io.github.watermarks.alarm;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static reactor.test.publisher.TestPublisher.Violation.DEFER_CANCELLATION;

import io.github.watermarks.Alarm;
import io.github.watermarks.AlarmEvent;
import io.github.watermarks.Keyed;
import io.github.watermarks.TestClock;
import io.github.watermarks.Tracker;
import io.github.watermarks.Watermarks;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.RejectedExecutionException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;
import reactor.core.Exceptions;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import reactor.test.StepVerifier;
import reactor.test.publisher.TestPublisher;
import reactor.test.subscriber.TestSubscriber;
import reactor.test.util.RaceTestUtils;

@Isolated("threads only race if each has a core")
class AlarmTest {
  private final TestClock clock = new TestClock();
  private final Alarm<Number> hot = Alarm.above(80).on(clock);
  private final TestPublisher<Optional<Integer>> source = TestPublisher.create();

  @Test
  void aSlowSubscriberGetsTheTwoNewestAndOlderOnesGoInPairs() {
    for (int changes = 1; changes <= 7; changes++) {
      TestSubscriber<AlarmEvent<Integer>> slow = TestSubscriber.builder().initialRequest(0).build();
      hot.watch(Flux.range(1, changes).map(i -> Optional.of(i % 2 * 100 + i))).subscribe(slow);
      slow.request(9);

      int kept = changes <= 3 ? changes : 2 + changes % 2;
      assertThat(slow.getReceivedOnNext())
          .map(event -> event.value().orElseThrow() % 100)
          .isEqualTo(IntStream.rangeClosed(changes - kept + 1, changes).boxed().toList());
      assertThat(slow.isTerminatedComplete()).isTrue();
    }
  }

  @Test
  void aWaitThatIsOverCountsEvenIfTheTimerIsLate() {
    StepVerifier.create(hot.firingAfter(ofSeconds(5)).watch(source.flux()).map(AlarmEvent::firing))
        .then(() -> source.next(Optional.of(90)))
        .then(() -> clock.shift(ofSeconds(5).toNanos()))
        .then(() -> source.next(Optional.of(10)).complete())
        .expectNext(true, false)
        .verifyComplete();
  }

  @Test
  void aStepOfTheWallClockChangesNoWait() {
    StepVerifier.create(hot.firingAfter(ofSeconds(5)).watch(source.flux()))
        .then(() -> source.next(Optional.of(90)))
        .then(() -> clock.shiftWallClock(ofHours(-1)))
        .then(() -> clock.advance(ofSeconds(5)))
        .assertNext(
            event ->
                assertThat(Duration.between(event.since(), event.at()))
                    .isEqualTo(ofSeconds(5).minusHours(1)))
        .thenCancel()
        .verify();
  }

  @Test
  void aTimerThatRacesWithAValueOrACancelLosesNothingAndRepeatsNothing() {
    for (int round = 0; round < 2000; round++) {
      TestClock time = new TestClock();
      TestPublisher<Optional<Integer>> values = TestPublisher.create();
      TestSubscriber<AlarmEvent<Integer>> subscriber = TestSubscriber.create();
      hot.firingAfter(ofSeconds(1)).on(time).watch(values.flux()).subscribe(subscriber);
      values.next(Optional.of(90));
      time.shift(ofSeconds(1).toNanos());
      boolean cancels = round % 2 == 0;

      RaceTestUtils.race(
          () -> time.advance(ofSeconds(1)),
          cancels ? subscriber::cancel : () -> values.next(Optional.of(10)));

      assertThat(subscriber.getReceivedOnNext().stream().map(AlarmEvent::firing).toList())
          .isIn(cancels ? List.of(List.of(), List.of(true)) : List.of(List.of(true, false)));
      assertThat(subscriber.getProtocolErrors()).isEmpty();
      assertThat(time.pending()).isZero();
    }
  }

  @Test
  void aSubscriberMayStoreIntoTheTrackerThatItWatches() {
    Tracker<Integer, Integer> last = Tracker.of(Watermarks.countMode(1));
    List<Boolean> heard = new ArrayList<>();
    hot.firingAfter(ofSeconds(1))
        .watch(last.changes())
        .subscribe(
            event -> {
              heard.add(event.firing());
              last.store(event.firing() ? 0 : 99);
            });

    last.store(99);
    clock.advance(ofSeconds(2));

    assertThat(heard).containsExactly(true, false, true, false);
  }

  @Test
  void anErrorOrAPredicateThatThrowsFollowsTheWaitingEvents() {
    Alarm<Integer> inverse = Alarm.when(x -> 100 / x > 1);

    StepVerifier.create(inverse.watch(source.flux()), 0)
        .then(() -> source.next(Optional.of(1), Optional.of(0)))
        .thenRequest(1)
        .expectNextCount(1)
        .expectError(ArithmeticException.class)
        .verifyThenAssertThat()
        .hasDiscardedExactly(Optional.of(0));
    source.assertCancelled();
    StepVerifier.create(
            inverse.watch(Flux.just(Optional.of(1)).concatWith(Mono.error(new IOException()))), 0)
        .thenRequest(1)
        .expectNextCount(1)
        .verifyError(IOException.class);
    StepVerifier.create(
            inverse
                .watch(Flux.just(1, 0, 99).map(Optional::of).hide())
                .onErrorContinue((error, value) -> {}))
        .expectNextCount(2)
        .verifyComplete();
  }

  @Test
  void itDiscardsWhatComesAfterACancel() {
    TestPublisher<Optional<Integer>> deaf = TestPublisher.createNoncompliant(DEFER_CANCELLATION);
    List<Object> discarded = new ArrayList<>();
    hot.watch(deaf.flux()).doOnDiscard(Optional.class, discarded::add).subscribe().dispose();
    deaf.next(Optional.of(1));

    deaf.assertCancelled();
    assertThat(discarded).containsExactly(Optional.of(1));
  }

  @Test
  void aSchedulerThatRefusesOrIsDisposedEndsTheFlowEvenInSilence() {
    Alarm<Object> silent = Alarm.silentFor(ofDays(1));
    Scheduler doomed = Schedulers.newSingle("doomed");

    StepVerifier.create(silent.on(Schedulers.immediate()).watch(Flux.never()))
        .verifyError(RejectedExecutionException.class);
    StepVerifier.create(silent.on(doomed).watch(source.flux()))
        .then(doomed::dispose)
        .expectErrorMessage("the scheduler of this flow has been disposed")
        .verify(ofMinutes(1));
    source.assertCancelled();
    StepVerifier.create(hot.on(doomed).watch(Flux.<Optional<Integer>>never()))
        .verifyError(RejectedExecutionException.class);
  }

  @Test
  void keysAtRestDoNotCountTowardsTheLimit() {
    Flux<Keyed<Integer, Optional<Integer>>> calm =
        Flux.range(0, 1_100_000).map(key -> new Keyed<>(key, Optional.of(0)));
    Flux<Keyed<Integer, Optional<Integer>>> heating =
        Flux.range(0, 1_000_001).map(key -> new Keyed<>(key, Optional.of(99)));

    StepVerifier.create(hot.watchKeys(calm.concatWith(heating)))
        .expectNextCount(1_000_000)
        .verifyErrorMatches(Exceptions::isOverflow);
  }

  @Test
  void aBadRuleFailsAtTheCall() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Alarm.above(Double.NaN))
        .withMessageStartingWith("limit must");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Alarm.above(1, Double.NaN))
        .withMessageStartingWith("clearAt must");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Alarm.below(5, 4))
        .withMessageStartingWith("clearAt must be at least");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> hot.clearingAfter(ofSeconds(-1)))
        .withMessageStartingWith("time must");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Alarm.silentFor(ofSeconds(-1)))
        .withMessageStartingWith("time must");
    assertThat(hot.firingAfter(ofMinutes(2)).clearedInSilence())
        .hasToString("above(80.0, 80.0).firingAfter(PT2M).clearedInSilence()");
  }
}
