package io.github.watermarks;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofNanos;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import reactor.core.Exceptions;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.test.StepVerifier;
import reactor.test.publisher.TestPublisher;

class PerKeyTest {

  private static final Duration FOREVER = ChronoUnit.FOREVER.getDuration();

  private final TestClock clock = new TestClock();
  private final TestPublisher<String> source = TestPublisher.create();
  private final List<String> results = new ArrayList<>();
  private final List<Throwable> errors = new ArrayList<>();

  @Test
  void eachKeyGetsWhatItsOwnFlowWouldInSourceOrder() {
    List<Integer> input = new Random(9).ints(5000, 0, 10_000).boxed().toList();
    WindowStatistic<Integer, Summary> summary = Watermarks.movingSummary(5);

    List<Keyed<Integer, Summary>> keyed =
        Flux.fromIterable(input)
            .transform(Watermarks.perKey(i -> i % 300, summary))
            .collectList()
            .block();

    assertThat(keyed).map(Keyed::key).isEqualTo(input.stream().map(i -> i % 300).toList());
    input.stream()
        .collect(Collectors.groupingBy(i -> i % 300))
        .forEach(
            (key, own) ->
                assertThat(keyed.stream().filter(each -> each.key().equals(key)).map(Keyed::value))
                    .isEqualTo(Flux.fromIterable(own).transform(summary).collectList().block()));
  }

  @Test
  void aKeyPastTheLimitFailsWhileTheOthersGoOn() {
    run(Watermarks.allTime(), 2, FOREVER);
    source.next("a5", "b1", "c9", "a2");

    assertThat(results).containsExactly("a5", "b1", "a5");
    assertThat(errors).singleElement().matches(Exceptions::isOverflow);
    assertThat(errors.get(0)).hasMessageContainingAll("more than 2 keys", "maxKeys");
  }

  @Test
  void theDefaultLimitIsAMillionKeys() {
    StepVerifier.create(
            Flux.range(0, 1_000_001).transform(Watermarks.perKey(i -> i, Watermarks.allTime())))
        .expectNextCount(1_000_000)
        .verifyErrorMatches(Exceptions::isOverflow);
  }

  @Test
  void aKeyMakesRoomExactlyWhenItsTimeWindowEmpties() {
    run(Watermarks.timeMode(ofNanos(10), clock), 2, FOREVER);
    source.next("a5", "b1");
    clock.advance(ofNanos(9));
    source.next("a2", "c1");
    clock.advance(ofNanos(1));
    source.next("c2", "a1");

    assertThat(results).containsExactly("a5", "b1", "a5", "c2", "a2");
    assertThat(errors).hasSize(1);
    assertThat(clock.scheduled()).isZero();
  }

  @Test
  void anIdleKeyOfATimeWindowIsForgottenOnThatWindowsClock() {
    run(Watermarks.timeMode(ofDays(1), clock), 9, ofSeconds(10));
    source.next("a5", "b5");
    clock.advance(ofSeconds(9));
    source.next("a1");
    clock.advance(ofSeconds(1));
    source.next("b1", "a1");

    assertThat(results).containsExactly("a5", "b5", "a5", "b1", "a5");
  }

  @Test
  void anIdleKeyOfACountWindowIsForgottenInVirtualTime() {
    Function<Flux<Integer>, Flux<Keyed<String, Integer>>> madeEarlier =
        Watermarks.perKey(i -> "key", Watermarks.<Integer>countMode(9), 1, ofSeconds(10));
    StepVerifier.withVirtualTime(
            () ->
                Flux.concat(
                        Mono.just(9),
                        Mono.just(2).delayElement(ofSeconds(9)),
                        Mono.just(1).delayElement(ofSeconds(10)))
                    .transform(madeEarlier)
                    .map(Keyed::value))
        .thenAwait(ofSeconds(19))
        .expectNext(9, 9, 1)
        .verifyComplete();
  }

  @Test
  void theKeysThatOutliveABurstKeepTheirWindowsAndTheirOrder() {
    run(Watermarks.timeMode(ofSeconds(10), clock), 2002, FOREVER);
    IntStream.range(0, 2000).forEach(i -> source.next((char) (0x1000 + i) + "0"));
    clock.advance(ofSeconds(5));
    source.next("a5", "b5");
    clock.advance(ofSeconds(5));
    results.clear();

    source.next("a1");
    clock.advance(ofSeconds(5));
    source.next("b2", "a0");

    assertThat(results).containsExactly("a5", "b2", "a1");
  }

  @Test
  void inEventTimeTheKeyThatIsFurthestBehindGivesWay() {
    run(Watermarks.max(tenSecondsOfEventTime()), 2, FOREVER);

    source.next("a@15", "b@0", "c@9", "c@10", "a@10", "b@1");

    // At 9, b is not yet a span behind. It goes at 10, though a has been silent longer.
    assertThat(results).containsExactly("a@15", "b@0", "c@10", "a@15");
    assertThat(errors).hasSize(2).allMatch(Exceptions::isOverflow);
  }

  @Test
  void anElementThatFailsDoesNotEndItsKeysSilence() {
    run(Watermarks.max(tenSecondsOfEventTime()), 2, FOREVER);

    source.next("a@0", "b@15", "a@?", "c@10");

    assertThat(results).containsExactly("a@0", "b@15", "c@10");
    assertThat(errors).singleElement().isInstanceOf(NumberFormatException.class);
  }

  @Test
  void aKeyThatGaveWayAndCameBackHasItsWholeIdleTime() {
    Function<Flux<String>, Flux<Keyed<Character, String>>> oneKey =
        Watermarks.perKey(
            text -> text.charAt(0), Watermarks.max(tenSecondsOfEventTime()), 1, ofSeconds(60));

    StepVerifier.withVirtualTime(
            () ->
                Flux.just("a@0", "b@10")
                    .concatWith(Flux.just("a@29", "a@21").delayElements(ofSeconds(30)))
                    .transform(oneKey)
                    .map(Keyed::value))
        .thenAwait(ofSeconds(60))
        .expectNext("a@0", "b@10", "a@29", "a@29")
        .verifyComplete();
  }

  @Test
  void aFailingElementLeavesNoKeyBehind() {
    run(
        Watermarks.max(
            Window.all(), Comparator.comparingInt(text -> Integer.parseInt(text.substring(1)))),
        1,
        FOREVER);
    source.next("a?", "b1");

    assertThat(results).containsExactly("b1");
    assertThat(errors).singleElement().isInstanceOf(NumberFormatException.class);
  }

  @Test
  void aFirstElementWhoseResultFailsIsStoredAllTheSame() {
    run(
        Watermarks.combine(
            Watermarks.<String>min(Window.all()),
            Watermarks.<String>max(Window.all()),
            (min, max) -> min.equals(max) ? min.substring(9) : min + max),
        1,
        FOREVER);
    source.next("a1", "a2");

    assertThat(results).containsExactly("a1a2");
    assertThat(errors).singleElement().isInstanceOf(IndexOutOfBoundsException.class);
  }

  @Test
  void aNullKeySaysSo() {
    StepVerifier.create(Flux.just(1).transform(Watermarks.perKey(i -> null, Watermarks.allTime())))
        .verifyErrorMessage("the key function returned null");
  }

  private static Window<String> tenSecondsOfEventTime() {
    return Window.eventTime(
        ofSeconds(10), text -> Instant.ofEpochSecond(Long.parseLong(text.substring(2))));
  }

  /** The key is an element's first letter. */
  private void run(WindowOperator<String, String> operator, int maxKeys, Duration idle) {
    source
        .flux()
        .transform(Watermarks.perKey(text -> text.charAt(0), operator, maxKeys, idle))
        .onErrorContinue((error, element) -> errors.add(error))
        .subscribe(keyed -> results.add(keyed.value()));
  }
}
