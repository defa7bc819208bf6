package io.github.watermarks.reactor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static reactor.test.publisher.TestPublisher.Violation.DEFER_CANCELLATION;

import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowOperator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.Disposable;
import reactor.core.Fuseable;
import reactor.core.Scannable;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Operators;
import reactor.test.StepVerifier;
import reactor.test.publisher.TestPublisher;
import reactor.test.subscriber.TestSubscriber;
import reactor.util.context.Context;

/** What Reactor's own operators do, checked for each of ours. */
class ChecklistTest {

  static List<OperatorCase> operators() {
    return Stream.of(OperatorCase.all(1), OperatorCase.tumbling(), OperatorCase.alarms())
        .flatMap(List::stream)
        .toList();
  }

  static Stream<OperatorCase> pacedOperatorsThatWaitForThree() {
    WindowOperator<Reading, ?> previous =
        Watermarks.<Reading, Summary>withPrevious(
            Watermarks.movingSummary(Window.count(9).minCount(2), Reading::read));
    return Stream.concat(OperatorCase.all(3).stream(), Stream.of(OperatorCase.of(previous)))
        .filter(operator -> !operator.live());
  }

  static Stream<OperatorCase> liveOperators() {
    return operators().stream().filter(OperatorCase::live);
  }

  @ParameterizedTest
  @MethodSource("operators")
  void completesEmptyOnAnEmptySource(OperatorCase operator) {
    StepVerifier.create(operator.on(Flux.empty()), 0).verifyComplete();
  }

  @ParameterizedTest
  @MethodSource("operators")
  void startsEachRetryWithAnEmptyWindow(OperatorCase operator) {
    Flux<Reading> failing = Reading.rising(3).concatWith(Mono.error(new IOException("source")));
    List<Object> once = operator.results(Reading.rising(3));

    assertThat(once).hasSize(3);
    StepVerifier.create(operator.on(failing).retry(1))
        .expectNextSequence(once.subList(0, 3 - operator.heldBack()))
        .expectNextSequence(once.subList(0, 3 - operator.heldBack()))
        .verifyErrorMessage("source");
  }

  @ParameterizedTest
  @MethodSource("pacedOperatorsThatWaitForThree")
  void asksForJustWhatTheDemandNeeds(OperatorCase operator) {
    // The hidden source is told to send one more; the plain one learns it from tryOnNext.
    for (boolean hidden : List.of(true, false)) {
      AtomicInteger sent = new AtomicInteger();
      Flux<Reading> source = Reading.rising(100).doOnNext(reading -> sent.incrementAndGet());
      TestSubscriber<Object> subscriber = TestSubscriber.builder().initialRequest(0).build();
      operator.on(hidden ? source.hide() : source).subscribe(subscriber);
      assertThat(sent).hasValue(0);

      subscriber.request(2);

      assertThat(subscriber.getReceivedOnNext()).hasSize(2);
      assertThat(sent).hasValue(4);
    }
  }

  @ParameterizedTest
  @MethodSource("liveOperators")
  void keepsOnlyTheLatestAndCompletesAfterIt(OperatorCase operator) {
    Object last = operator.results(Reading.rising(500)).get(499);
    TestSubscriber<Object> subscriber = TestSubscriber.builder().initialRequest(0).build();
    operator.on(Reading.rising(500)).subscribe(subscriber);
    assertThat(subscriber.isTerminated()).isFalse();

    subscriber.request(1);

    assertThat(subscriber.getReceivedOnNext()).containsExactly(last);
    assertThat(subscriber.isTerminatedComplete()).isTrue();
  }

  @ParameterizedTest
  @MethodSource("liveOperators")
  void sendsAnErrorAheadOfTheLatest(OperatorCase operator) {
    Flux<Reading> failing = Reading.rising(3).concatWith(Mono.error(new IOException("source")));
    StepVerifier.create(operator.on(failing), 0).verifyErrorMessage("source");
  }

  @ParameterizedTest
  @MethodSource("operators")
  void cancelsTheSourceAndDiscardsWhatStillComes(OperatorCase operator) {
    TestPublisher<Reading> source = TestPublisher.createNoncompliant(DEFER_CANCELLATION);
    List<Reading> discarded = new ArrayList<>();
    Disposable subscription =
        operator.on(source).doOnDiscard(Reading.class, discarded::add).subscribe();
    source.next(Reading.of(1));

    subscription.dispose();
    source.next(Reading.of(2));

    source.assertCancelled();
    assertThat(discarded).containsExactly(Reading.of(2));
  }

  @ParameterizedTest
  @MethodSource("operators")
  void stopsAnEndlessSynchronousSource(OperatorCase operator) {
    StepVerifier.create(operator.on(Reading.rising(Integer.MAX_VALUE - 1)).take(3, false))
        .expectNextCount(3)
        .verifyComplete();
  }

  @ParameterizedTest
  @MethodSource("operators")
  void forwardsTheContext(OperatorCase operator) {
    Flux<Reading> source = Flux.deferContextual(context -> Reading.rising(context.get("count")));
    StepVerifier.create(operator.on(source).contextWrite(Context.of("count", 2)))
        .expectNextCount(2)
        .verifyComplete();
  }

  @ParameterizedTest
  @MethodSource("operators")
  void failsWithTheFunctionAndCancelsTheSource(OperatorCase operator) {
    TestPublisher<Reading> source = TestPublisher.create();
    StepVerifier.create(operator.on(source))
        .then(() -> source.next(Reading.of(1), Reading.poison(2)))
        .expectNextCount(1 - operator.heldBack())
        .expectErrorMessage("poison")
        .verifyThenAssertThat()
        .hasDiscardedExactly(Reading.poison(2))
        .hasOperatorErrorWithMessage("poison");
    source.assertCancelled();
  }

  @ParameterizedTest
  @MethodSource("operators")
  void skipsAFailingElementUnderOnErrorContinue(OperatorCase operator) {
    // The first has no rival to be compared with, and the second would move event time far on.
    Reading first = Reading.poison(0);
    Reading second = Reading.poison(1_000_000);
    Flux<Reading> source = Flux.just(first, Reading.of(1), second, Reading.of(2)).hide();
    List<Object> skipped = new ArrayList<>();

    StepVerifier.create(
            operator.on(source).onErrorContinue((error, element) -> skipped.add(element)), 2)
        .expectNextSequence(operator.results(Reading.rising(2)))
        .verifyComplete();
    assertThat(skipped).containsExactly(first, second);
  }

  @ParameterizedTest
  @MethodSource("operators")
  void dropsSignalsAfterTheEnd(OperatorCase operator) {
    // A bare source, since any operator of Reactor's in between might do the dropping for us.
    Flux<Reading> unruly =
        new Flux<>() {
          @Override
          public void subscribe(CoreSubscriber<? super Reading> subscriber) {
            subscriber.onSubscribe(Operators.emptySubscription());
            subscriber.onComplete();
            subscriber.onNext(Reading.of(1));
            subscriber.onError(new IOException("late"));
            subscriber.onComplete();
          }
        };
    StepVerifier.create(operator.bare(unruly))
        .expectComplete()
        .verifyThenAssertThat()
        .hasDroppedExactly(Reading.of(1))
        .hasDroppedErrorWithMessage("late");
  }

  @ParameterizedTest
  @MethodSource("operators")
  void neverFusesOrHandsOnTheSourcesSubscription(OperatorCase operator) {
    AtomicReference<Subscription> handed = new AtomicReference<>();
    operator
        .bare(Reading.rising(3))
        .subscribe(
            new BaseSubscriber<Object>() {
              @Override
              protected void hookOnSubscribe(Subscription subscription) {
                handed.set(subscription);
                cancel();
              }
            });
    assertThat(handed.get()).isNotNull();
    // Operator debugging puts a subscription of its own in between, which asks ours.
    if (handed.get() instanceof Fuseable.QueueSubscription<?> queue) {
      assertThat(queue.requestFusion(Fuseable.ANY)).isEqualTo(Fuseable.NONE);
    }
  }

  @ParameterizedTest
  @MethodSource("operators")
  void showsItsNameAndSourceWhenScanned(OperatorCase operator) {
    Scannable scanned = Scannable.from(operator.bare(Reading.rising(3)));
    assertThat(scanned.stepName()).isEqualTo(operator.name());
    assertThat(scanned.parents()).isNotEmpty();
    assertThat(scanned.scan(Scannable.Attr.RUN_STYLE))
        .isNotEqualTo(Scannable.Attr.RunStyle.UNKNOWN);
  }

  @ParameterizedTest
  @MethodSource("operators")
  void throwsAFatalErrorFromBelowOn(OperatorCase operator) {
    Flux<Object> broken =
        operator
            .on(Reading.rising(3))
            .map(
                result -> {
                  throw new NoClassDefFoundError("fatal");
                });

    assertThatThrownBy(() -> broken.subscribe(result -> {}, error -> {}))
        .isInstanceOf(NoClassDefFoundError.class);
  }

  @ParameterizedTest
  @MethodSource("operators")
  void showsItsSubscriptionsStateWhenScanned(OperatorCase operator) {
    TestSubscriber<Object> subscriber = TestSubscriber.create();
    operator.bare(Flux.never()).subscribe(subscriber);
    List<Scannable> chain =
        subscriber
            .parents()
            .map(Scannable::from)
            .filter(
                each ->
                    each.getClass().getPackageName().startsWith(Watermarks.class.getPackageName()))
            .toList();

    assertThat(chain)
        .isNotEmpty()
        .noneMatch(each -> each.scan(Scannable.Attr.CANCELLED))
        .allMatch(each -> each.scan(Scannable.Attr.PARENT) != null);
    assertThat(chain.get(0).scan(Scannable.Attr.PREFETCH)).isEqualTo(operator.prefetch());
    subscriber.cancel();
    assertThat(chain).allMatch(each -> each.scan(Scannable.Attr.CANCELLED));
  }
}
