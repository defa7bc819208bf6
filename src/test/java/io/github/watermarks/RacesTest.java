package io.github.watermarks;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofNanos;
import static org.assertj.core.api.Assertions.assertThat;
import static reactor.test.util.RaceTestUtils.race;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import reactor.test.publisher.TestPublisher;
import reactor.test.subscriber.TestSubscriber;

/** Two threads meet again and again. {@code TestSubscriber} records any breach of the protocol. */
class RacesTest {

  private static final int ROUNDS = 2000;
  private static final Duration SPAN = Duration.ofSeconds(10);

  /** A live max that holds a 9, which is about to expire. */
  private static final class Flow {
    final TestClock clock = new TestClock();
    final TestPublisher<Integer> source = TestPublisher.create();
    final TestSubscriber<Optional<Integer>> subscriber;

    Flow(long demand) {
      subscriber = TestSubscriber.builder().initialRequest(demand).build();
      source
          .flux()
          .transform(Watermarks.timeWindowHighWaterMark(SPAN, clock))
          .subscribe(subscriber);
      source.next(9);
      clock.advance(SPAN.minusNanos(1));
    }

    void fireTimer() {
      clock.advance(ofNanos(1));
    }

    /** What was received, with -1 for empty. */
    List<Integer> received() {
      assertThat(subscriber.getProtocolErrors()).isEmpty();
      assertThat(clock.mostPending()).isOne();
      return subscriber.getReceivedOnNext().stream().map(mark -> mark.orElse(-1)).toList();
    }
  }

  @Test
  void anElementAgainstTheTimer() {
    for (int round = 0; round < ROUNDS; round++) {
      Flow flow = new Flow(Long.MAX_VALUE);
      race(() -> flow.source.next(5), flow::fireTimer);
      assertThat(flow.received()).isIn(List.of(9, 5), List.of(9, -1, 5));

      flow.clock.advance(SPAN.multipliedBy(2));
      assertThat(flow.received()).endsWith(5, -1);
      assertThat(flow.clock.pending()).isZero();
    }
  }

  @Test
  void anElementAgainstARequest() {
    for (int round = 0; round < ROUNDS; round++) {
      Flow flow = new Flow(1);
      race(() -> flow.source.next(10), () -> flow.subscriber.request(1));
      assertThat(flow.received()).containsExactly(9, 10);
    }
  }

  @Test
  void anElementOrTheTimerAgainstCancellation() {
    for (int round = 0; round < ROUNDS; round++) {
      Flow flow = new Flow(Long.MAX_VALUE);
      race(round % 2 == 0 ? () -> flow.source.next(10) : flow::fireTimer, flow.subscriber::cancel);

      assertThat(flow.received()).isIn(List.of(9), List.of(9, 10), List.of(9, -1));
      assertThat(flow.clock.pending()).isZero();
      flow.source.assertCancelled();
    }
  }

  @Test
  void theTimerAgainstCompletion() {
    for (int round = 0; round < ROUNDS; round++) {
      Flow flow = new Flow(Long.MAX_VALUE);
      race(() -> flow.source.next(5).complete(), flow::fireTimer);

      assertThat(flow.received()).isIn(List.of(9), List.of(9, 5), List.of(9, -1, 5));
      assertThat(flow.subscriber.isTerminatedComplete()).isTrue();
      assertThat(flow.clock.pending()).isZero();
    }
  }

  @Test
  void aRequestAgainstCompletion() {
    for (int round = 0; round < ROUNDS; round++) {
      Flow flow = new Flow(1);
      race(() -> flow.source.next(10).complete(), () -> flow.subscriber.request(1));

      assertThat(flow.received()).containsExactly(9, 10);
      assertThat(flow.subscriber.isTerminatedComplete()).isTrue();
    }
  }

  @Test
  void aStoreAgainstAResetAndANewSubscriber() {
    for (int round = 0; round < ROUNDS; round++) {
      TestClock clock = new TestClock();
      HighWaterMark<Integer> mark = HighWaterMark.of(Window.time(SPAN, clock));
      AtomicReference<Optional<Integer>> last = new AtomicReference<>();
      mark.store(9);
      race(
          () -> mark.store(5),
          () -> {
            mark.changes().subscribe(last::set);
            mark.reset();
          });

      assertThat(last.get()).isEqualTo(mark.value());
      assertThat(clock.pending()).isEqualTo(mark.value().isPresent() ? 1 : 0);
      assertThat(clock.mostPending()).isOne();
    }
  }

  @Test
  void racingWritersLoseNothing() {
    Tracker<Integer, Summary> tracker =
        Tracker.of(Watermarks.movingSummary(Window.time(ofDays(1))));
    Runnable writer = () -> IntStream.range(0, 200_000).forEach(i -> tracker.store(1));
    race(writer, writer);
    assertThat(tracker.value().map(Summary::sum)).contains(400_000.0);
  }

  @Test
  void racingWritersPublishEveryNewHighInOrder() {
    HighWaterMark<Integer> mark = HighWaterMark.of(Window.all());
    List<Integer> published = new ArrayList<>();
    mark.newHigh().subscribe(published::add);
    AtomicInteger next = new AtomicInteger();
    Set<Integer> told = ConcurrentHashMap.newKeySet();
    Runnable writer =
        () ->
            IntStream.range(0, 30_000)
                .map(i -> next.incrementAndGet())
                .filter(mark::store)
                .forEach(told::add);

    race(writer, writer);

    assertThat(published).isEqualTo(told.stream().sorted().toList()).endsWith(60_000);
  }
}
