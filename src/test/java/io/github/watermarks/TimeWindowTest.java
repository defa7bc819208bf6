package io.github.watermarks;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofNanos;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Schedulers;
import reactor.test.StepVerifier;
import reactor.test.subscriber.TestSubscriber;

class TimeWindowTest {

  private final TestClock clock = new TestClock();

  @Test
  void theDefaultSchedulerIsLookedUpAtSubscription() {
    WindowStatistic<Integer, Integer> madeEarlier = Watermarks.timeMode(ofSeconds(2));
    StepVerifier.withVirtualTime(
            () -> Flux.just(9, 5, 1).delayElements(ofSeconds(1)).transform(madeEarlier))
        .thenAwait(ofSeconds(3))
        .expectNext(9, 9, 5)
        .verifyComplete();
  }

  @Test
  void theClockIsReadOnArrivalEvenIfDownstreamWouldFuse() {
    Sinks.Many<Integer> source = Sinks.many().unicast().onBackpressureBuffer();
    TestSubscriber<Integer> slow = TestSubscriber.builder().initialRequest(0).build();
    source
        .asFlux()
        .transform(Watermarks.timeMode(ofSeconds(1), clock))
        .publishOn(Schedulers.immediate())
        .subscribe(slow);

    source.tryEmitNext(9);
    clock.advance(ofSeconds(5));
    source.tryEmitNext(1);
    slow.request(2);

    assertThat(slow.getReceivedOnNext()).containsExactly(9, 1);
  }

  @ParameterizedTest
  @ValueSource(longs = {0, -5, Long.MAX_VALUE - 5, Long.MIN_VALUE})
  void anElementLeavesAtExactlyItsSpanWhereverTheClockStarts(long start) {
    clock.shift(start);
    HighWaterMark<Integer> mark = HighWaterMark.of(Window.time(ofNanos(10), clock));
    List<Optional<Integer>> changes = new ArrayList<>();
    mark.store(-3);
    mark.changes().subscribe(changes::add);

    clock.advance(ofNanos(9));
    assertThat(mark.value()).contains(-3);
    clock.advance(ofNanos(1));
    assertThat(changes).containsExactly(Optional.of(-3), Optional.empty());
    assertThat(mark.value()).isEmpty();
  }

  @Test
  void timeStandsStillWhileTheClockRunsBackwards() {
    Tracker<Integer, Summary> tracker =
        Tracker.of(Watermarks.movingSummary(Window.time(ofNanos(10), clock)));
    tracker.store(1);
    clock.shift(-1000);
    tracker.store(2);

    clock.shift(9);
    assertThat(tracker.value().map(Summary::sum)).contains(3.0);
    clock.shift(10);
    assertThat(tracker.value()).isEmpty();
  }

  @Test
  void aSpanTooLongForNanosecondsSaturates() {
    HighWaterMark<Integer> mark =
        HighWaterMark.of(Window.time(ChronoUnit.FOREVER.getDuration(), clock));
    mark.changes().subscribe();
    mark.store(3);
    clock.advance(ofDays(200 * 365));
    mark.store(1);

    assertThat(mark.value()).contains(3);
    assertThat(clock.scheduled()).isZero();
  }
}
