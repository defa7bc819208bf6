package io.github.watermarks;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;
import reactor.util.function.Tuples;

class ComposingTest {
  private final TestClock clock = new TestClock();

  @Test
  void aTestIsAskedOnceForEachElementOnEveryPath() {
    List<Long> asked = new ArrayList<>();
    Window<Long> positive = Window.count(3).where(x -> asked.add(x) && x > 0);
    List<Long> elements = List.of(5L, 1L, Long.MAX_VALUE, -1L, 2L, 3L);

    for (WindowOperator<Long, ?> operator :
        List.<WindowOperator<Long, ?>>of(
            Watermarks.max(positive),
            Watermarks.minMax(positive),
            Watermarks.newHigh(positive),
            Watermarks.movingSummary(positive))) {
      asked.clear();
      Flux.fromIterable(elements).transform(operator).blockLast();
      assertThat(asked).as("%s", operator).isEqualTo(elements);
    }
    assertThat(Flux.fromIterable(elements).transform(Watermarks.minMax(positive)).blockLast())
        .isEqualTo(new MinMax<>(2L, 3L));
  }

  @Test
  void aReplayDoesNotAskAgain() {
    AtomicBoolean passes = new AtomicBoolean();
    Window<Integer> events = Window.eventTime(ofSeconds(9), Instant::ofEpochSecond);
    Window<Integer> days =
        Window.calendar(
            ChronoUnit.DAYS, ZoneOffset.UTC, (Integer second) -> Instant.ofEpochSecond(second));
    for (Window<? super Integer> window :
        List.<Window<? super Integer>>of(Window.all(), Window.count(5), events, days)) {
      WindowStatistic<Integer, Integer> max =
          Watermarks.<Integer>max(window.<Integer>where(x -> passes.get()));
      WindowReplica<Integer, Integer> first = WindowReplica.of(max, x -> new byte[0], bytes -> 0);
      WindowReplica<Integer, Integer> second = WindowReplica.of(max, x -> new byte[0], bytes -> 0);
      for (int element : new int[] {1, 2}) {
        passes.set(element == 1);
        first.store(element);
        passes.set(element != 1);
        second.replay(element, first.receipt());
      }
      assertThat(second.value()).as("%s", window).contains(1);
    }
  }

  @Test
  void aMapperFailsItsReaderAndTheElementStaysStoredEvenAsAKeysFirst() {
    WindowStatistic<Integer, Integer> even =
        Watermarks.movingSummary(3)
            .map(summary -> summary.sum() % 2 == 0 ? (int) summary.sum() : null);
    List<String> errors = new ArrayList<>();

    StepVerifier.create(
            Flux.just(1, 3)
                .hide()
                .transform(Watermarks.perKey(x -> "key", even))
                .map(Keyed::value)
                .onErrorContinue((error, element) -> errors.add(error.getMessage())))
        .expectNext(4)
        .verifyComplete();
    assertThat(errors).containsExactly("the mapper returned null");
  }

  @Test
  void aPreviousResultThatFailsStillLetsTheElementPushItsCauseOut() {
    WindowStatistic<Integer, Integer> inverse = Watermarks.<Integer>countMode(1).map(x -> 12 / x);

    StepVerifier.create(
            Flux.just(0, 3, 4)
                .hide()
                .transform(Watermarks.withPrevious(inverse))
                .onErrorContinue((error, element) -> {}))
        .expectNext(Tuples.of(4, 4))
        .verifyComplete();
  }

  @Test
  void aListHasTheSnapshotOfTheNestedFormAndKnowsOnlyItsParts() {
    WindowStatistic<Integer, Integer> high = Watermarks.countMode(2);
    WindowStatistic<Integer, Summary> summary = Watermarks.movingSummary(3);
    Tracker<Integer, Double> nested =
        Tracker.of(Watermarks.combine(high, summary.map(Summary::sum), (a, b) -> a + b));
    Tracker<Integer, Double> listed =
        Tracker.of(
            Watermarks.combine(
                List.of(high, summary), got -> got.of(high) + got.of(summary).sum()));
    Tracker<Integer, Summary> stranger =
        Tracker.of(Watermarks.combine(List.of(high), got -> got.of(summary)));
    List.of(9, 1, 2).forEach(nested::store);
    stranger.store(1);

    listed.restore(nested.snapshot());

    assertThat(listed.value()).contains(14.0);
    assertThatIllegalArgumentException()
        .isThrownBy(stranger::value)
        .withMessageContaining("movingSummary(count(3))");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Watermarks.combine(List.of(), got -> 1))
        .withMessageContaining("parts");
  }

  @Test
  void aTopIsImmutableAndKeepsOnlyKForEachSlice() {
    Tracker<Integer, List<Integer>> best =
        Tracker.of(
            Watermarks.<Integer>top(Window.time(ofSeconds(9), clock).resolution(ofSeconds(1)), 2));
    IntStream.range(0, 10_000).forEach(best::store);

    assertThat(best.value().orElseThrow()).containsExactly(9999, 9998).isUnmodifiable();
    assertThat(best.snapshot()).hasSizeLessThan(100);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Watermarks.top(Window.all(), 1001))
        .withMessageContaining("k must be");
  }

  @ParameterizedTest
  @ValueSource(ints = {-1, 0, 1})
  void aTopDoesNotRescanItsWindow(int direction) {
    AtomicLong comparisons = new AtomicLong();
    Comparator<Integer> counting =
        Comparator.<Integer>comparingLong(x -> 0 * comparisons.incrementAndGet())
            .thenComparing(x -> x);

    Flux.range(0, 60_000)
        .map(i -> direction * i)
        .transform(Watermarks.top(Window.count(20_000), 10, counting))
        .blockLast();

    assertThat(comparisons.get() / 2 / 60_000).isLessThan(50);
  }
}
