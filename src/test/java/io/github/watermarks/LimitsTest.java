package io.github.watermarks;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import reactor.core.Exceptions;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;

class LimitsTest {

  private final TestClock clock = new TestClock();
  private final Window<Object> small = Window.time(ofSeconds(10), clock).maxRetained(3);

  @Test
  void anOverflowNamesTheLimitAndHowToRaiseIt() {
    StepVerifier.create(Flux.range(1, 9).transform(Watermarks.movingSummary(small)))
        .expectNextCount(3)
        .verifyErrorSatisfies(
            error ->
                assertThat(error)
                    .matches(Exceptions::isOverflow)
                    .hasMessage(
                        "the window time(PT10S) would keep more than 3 elements; raise the limit with Window.maxRetained(int), or keep fixed memory with Window.resolution(Duration)"));
  }

  @Test
  void everyWindowThatKeepsElementsIsBounded() {
    Flux<Integer> falling = Flux.range(1, 9).map(i -> -i);
    Window<Integer> events =
        Window.<Integer>eventTime(ofDays(1), i -> Instant.ofEpochSecond(-i)).maxRetained(3);
    for (Flux<?> flux :
        List.of(
            falling.transform(Watermarks.max(small)),
            falling.transform(Watermarks.minMax(small)),
            falling.transform(Watermarks.movingSumOfSquares(small)),
            falling.transform(Watermarks.max(events)),
            falling.transform(Watermarks.movingSummary(events)),
            falling.transform(Watermarks.movingQuantile(Window.all().maxRetained(3), 0.5)))) {
      StepVerifier.create(flux).expectNextCount(3).verifyErrorMatches(Exceptions::isOverflow);
    }
  }

  @Test
  void whatNeedNotBeKeptDoesNotCount() {
    Flux<Integer> rising = Flux.range(1, 1000);
    Window<Object> all = Window.all().maxRetained(1);
    AtomicInteger second = new AtomicInteger();
    Window<Integer> events =
        Window.<Integer>eventTime(ofDays(1), i -> Instant.ofEpochSecond(second.incrementAndGet()))
            .maxRetained(3);
    Flux<Integer> belowAPeak = rising.map(i -> i == 1 ? 5000 : i);
    for (Flux<?> flux :
        List.of(
            rising.transform(Watermarks.max(small)),
            rising.map(i -> 7).transform(Watermarks.minMax(small)),
            belowAPeak.transform(Watermarks.max(small)),
            belowAPeak.transform(Watermarks.max(events)),
            rising.transform(Watermarks.minMax(all)),
            rising.transform(Watermarks.movingSummary(all)),
            rising.transform(
                Watermarks.movingSummary(Window.count(Integer.MAX_VALUE).maxRetained(1))),
            rising.transform(Watermarks.min(Window.count(Integer.MAX_VALUE).maxRetained(1))))) {
      StepVerifier.create(flux).expectNextCount(1000).verifyComplete();
    }
  }

  @Test
  void aFullTrackerStaysAsItWasAndGoesOnWorking() {
    Tracker<Integer, MinMax<Integer>> tracker = Tracker.of(Watermarks.minMax(small));
    List.of(5, 4, 3).forEach(tracker::store);

    // The low side has room for it, and must not take it either.
    assertThatThrownBy(() -> tracker.store(2)).matches(Exceptions::isOverflow);
    assertThat(tracker.value()).contains(new MinMax<>(3, 5));

    clock.advance(ofSeconds(10));
    tracker.store(2);
    assertThat(tracker.value()).contains(new MinMax<>(2, 2));
  }

  @Test
  void aRefusedElementDoesNotMoveEventTimeOn() {
    Window<Integer> window =
        Window.<Integer>eventTime(ofSeconds(10), Instant::ofEpochSecond).maxRetained(2);
    Tracker<Integer, Summary> tracker = Tracker.of(Watermarks.movingSummary(window));
    List.of(10, 11).forEach(tracker::store);

    assertThatThrownBy(() -> tracker.store(19)).matches(Exceptions::isOverflow);
    // Still inside, so refused as well; after a move to 19 it would be ignored as late.
    assertThatThrownBy(() -> tracker.store(5)).matches(Exceptions::isOverflow);

    tracker.store(20);
    assertThat(tracker.value().map(Summary::sum)).contains(31.0);
  }

  @Test
  void aSliceCountsAsOneExceptForAnExactQuantile() {
    Window<Object> sliced = small.resolution(ofSeconds(1));
    Tracker<Integer, Summary> summary = Tracker.of(Watermarks.movingSummary(sliced));
    for (int second = 0; second < 3; second++) {
      IntStream.range(0, 1000).forEach(summary::store);
      clock.advance(ofSeconds(1));
    }

    assertThatThrownBy(() -> summary.store(0))
        .matches(Exceptions::isOverflow)
        .hasMessageContaining("3 slices");
    assertThat(summary.value().map(Summary::count)).contains(3000L);
    StepVerifier.create(Flux.range(1, 9).transform(Watermarks.movingQuantile(sliced, 0.5)))
        .expectNextCount(3)
        .verifyErrorMatches(Exceptions::isOverflow);
  }
}
