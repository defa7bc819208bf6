package io.github.watermarks;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofNanos;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static reactor.test.util.RaceTestUtils.race;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;
import reactor.core.Exceptions;
import reactor.core.publisher.Mono;
import reactor.test.publisher.TestPublisher;
import reactor.test.subscriber.TestSubscriber;

/** Two threads meet again and again. {@code TestSubscriber} records any breach of the protocol. */
@Isolated("threads only race if each has a core")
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
    Mono<List<Integer>> published =
        mark.newHigh().takeUntil(high -> high == 60_000).collectList().cache();
    published.subscribe();
    AtomicInteger next = new AtomicInteger();
    Set<Integer> told = ConcurrentHashMap.newKeySet();
    Runnable writer =
        () ->
            IntStream.range(0, 30_000)
                .map(i -> next.incrementAndGet())
                .filter(mark::store)
                .forEach(told::add);

    race(writer, writer);

    // A writer may have handed the last of them to a scheduler.
    assertThat(published.block()).isEqualTo(told.stream().sorted().toList()).endsWith(60_000);
  }

  @Test
  void racingWritersLoseNothingWhileSlicesTurnAndOthersRead() {
    TestClock clock = new TestClock();
    Window<Object> window = Window.time(ofDays(1), clock).resolution(ofSeconds(1));
    WindowStatistic<Integer, List<Double>> statistic =
        Watermarks.combine(
            Watermarks.movingSummary(window),
            Watermarks.approximateQuantiles(window, List.of(0.5), 0.1),
            (all, median) -> List.of(all.sum(), median.get(0.5)));
    Tracker<Integer, List<Double>> tracker = Tracker.of(statistic);

    race(
        () -> IntStream.range(0, 200_000).forEach(i -> tracker.store(1)),
        () -> {
          for (int i = 0; i < 199_999; i++) {
            tracker.store(1000);
            if (i % 1000 == 0) {
              clock.advance(ofMillis(400));
            }
            if (i % 7777 == 0) {
              assertThat(tracker.value()).isPresent();
            }
          }
        });

    // The median is the last of the low numbers, so it moves if the histogram loses one of them.
    assertThat(tracker.value().orElseThrow().get(0)).isEqualTo(200_000 + 199_999_000.0);
    assertThat(tracker.value().orElseThrow().get(1)).isLessThan(1.1);
  }

  @Test
  void racingNewKeysNeverPassTheLimit() {
    for (int round = 0; round < ROUNDS; round++) {
      KeyedTracker<String, Integer, Integer> tracker =
          KeyedTracker.of(Watermarks.allTime(), 1, ofDays(1));

      List<Throwable> refusals = new CopyOnWriteArrayList<>();
      Consumer<String> store = key -> refusals.add(catchThrowable(() -> tracker.store(key, 1)));
      race(() -> store.accept("a"), () -> store.accept("b"));

      assertThat(tracker.values()).hasSize(1);
      assertThat(refusals).filteredOn(Exceptions::isOverflow).hasSize(1);
    }
  }

  @Test
  void aSnapshotAmongStoresIsConsistentForEachKey() {
    WindowStatistic<Integer, Double> gap =
        Watermarks.combine(
            Watermarks.<Integer>allTime(),
            Watermarks.<Integer>movingSummary(Window.all()),
            (max, all) -> (double) max - all.count());
    KeyedTracker<Integer, Integer, Double> tracker = KeyedTracker.of(gap);
    KeyedTracker<Integer, Integer, Double> copy = KeyedTracker.of(gap);

    race(
        () -> IntStream.range(0, 300_000).forEach(i -> tracker.store(i % 3, i / 3 + 1)),
        () -> {
          for (int i = 0; i < 500; i++) {
            copy.restore(tracker.snapshot());
            assertThat(copy.values().values()).allMatch(difference -> difference == 0);
          }
        });
  }
}
