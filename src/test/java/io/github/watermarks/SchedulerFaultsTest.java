package io.github.watermarks;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofNanos;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.RejectedExecutionException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import reactor.test.StepVerifier;
import reactor.test.publisher.TestPublisher;
import reactor.test.scheduler.VirtualTimeScheduler;

/** Schedulers that are disposed or replaced, and writers that are kept busy. */
class SchedulerFaultsTest {

  @AfterEach
  void restoreRealTime() {
    VirtualTimeScheduler.reset();
  }

  @Test
  void theElementAfterADisposalFailsALiveFlow() {
    Scheduler scheduler = Schedulers.newSingle("timer");
    TestPublisher<Integer> source = TestPublisher.create();

    StepVerifier.create(
            source.flux().transform(Watermarks.timeWindowHighWaterMark(ofDays(1), scheduler)))
        .then(() -> source.next(9))
        .expectNext(Optional.of(9))
        .then(scheduler::dispose)
        .then(() -> source.next(5))
        .expectError(RejectedExecutionException.class)
        .verify(ofSeconds(30));
  }

  @Test
  void theStoreAfterADisposalFailsATrackersSubscribers() {
    Scheduler scheduler = Schedulers.newSingle("timer");
    Window<Object> window = Window.time(ofDays(1), scheduler).resolution(ofDays(1));
    HighWaterMark<Integer> mark = HighWaterMark.of(window);
    KeyedHighWaterMark<String, Integer> keyed = KeyedHighWaterMark.of(window);
    List<Throwable> errors = new ArrayList<>();
    List.of(mark.changes(), keyed.changes(), keyed.changes("a"))
        .forEach(flow -> flow.subscribe(next -> {}, errors::add));
    mark.store(9);
    keyed.store("a", 9);

    scheduler.dispose();
    mark.store(5);
    keyed.store("a", 5);

    assertThat(errors).hasSize(3).hasOnlyElementsOfType(RejectedExecutionException.class);
  }

  @Test
  void theReadAfterADisposalFailsATrackersSubscribers() {
    Scheduler scheduler = Schedulers.newSingle("timer");
    HighWaterMark<Integer> mark = HighWaterMark.of(Window.time(ofDays(1), scheduler));
    List<Throwable> errors = new ArrayList<>();
    mark.changes().subscribe(next -> {}, errors::add);
    mark.store(9);

    scheduler.dispose();

    assertThat(mark.value()).contains(9);
    assertThat(errors).singleElement().isInstanceOf(RejectedExecutionException.class);
  }

  @Test
  void theElementAfterADisposalFailsAFlowOfPeriods() {
    Scheduler scheduler = Schedulers.newSingle("timer");
    TestPublisher<Integer> source = TestPublisher.create();
    WindowStatistic<Integer, Integer> max = Watermarks.max(Window.time(ofDays(36_500), scheduler));

    StepVerifier.create(source.flux().transform(Watermarks.tumbling(max)))
        .then(() -> source.next(9))
        .then(scheduler::dispose)
        .then(() -> source.next(5))
        .expectError(RejectedExecutionException.class)
        .verify(ofSeconds(30));
  }

  @Test
  void aTrackerFollowsTheDefaultSchedulerAndItsElementsKeepTheirAges() {
    VirtualTimeScheduler first = VirtualTimeScheduler.getOrSet();
    first.advanceTimeBy(ofDays(3));
    HighWaterMark<Integer> mark = HighWaterMark.of(Window.time(ofSeconds(10)));
    List<Optional<Integer>> seen = new ArrayList<>();
    mark.changes().subscribe(seen::add);
    mark.store(9);
    first.advanceTimeBy(ofSeconds(4));

    VirtualTimeScheduler.reset();
    first.dispose();
    VirtualTimeScheduler second = VirtualTimeScheduler.getOrSet();
    mark.store(5);

    second.advanceTimeBy(ofSeconds(6).minusNanos(1));
    assertThat(seen).endsWith(Optional.of(9));
    second.advanceTimeBy(ofNanos(1));
    assertThat(seen).endsWith(Optional.of(5));
  }

  @Test
  void aWriterHandsOverWhatOthersKeepStoring() {
    Scheduler scheduler = Schedulers.newSingle("window");
    HighWaterMark<Integer> mark = HighWaterMark.of(Window.time(ofDays(1), scheduler));
    Thread writer = Thread.currentThread();
    List<Integer> seen = new CopyOnWriteArrayList<>();

    // For as long as the first writer delivers, another thread has always just stored more.
    CompletableFuture<String> heir =
        mark.newHigh()
            .doOnNext(seen::add)
            .filter(
                high ->
                    !Thread.currentThread().equals(writer)
                        || !CompletableFuture.supplyAsync(() -> mark.store(high + 1)).join())
            .map(high -> Thread.currentThread().getName())
            .next()
            .toFuture();
    mark.store(0);

    assertThat(heir.join()).startsWith("window");
    assertThat(seen).isEqualTo(IntStream.range(0, seen.size()).boxed().toList());
    scheduler.dispose();
  }

  @Test
  void aSingleThreadStaysSynchronousHoweverMuchItDelivers() {
    HighWaterMark<Integer> mark = HighWaterMark.of(Window.all());
    Set<Thread> threads = new HashSet<>();
    mark.newHigh()
        .take(200_000)
        .subscribe(
            high -> {
              threads.add(Thread.currentThread());
              mark.store(high + 1);
            });

    mark.store(1);

    assertThat(mark.value()).contains(200_001);
    assertThat(threads).containsExactly(Thread.currentThread());
  }

  @Test
  void slicesKeepTheirRhythmOnAClockThatWraps() {
    TestClock clock = new TestClock();
    clock.shift(Long.MAX_VALUE - ofSeconds(30).toNanos());
    Tracker<Integer, Summary> tracker =
        Tracker.of(
            Watermarks.movingSummary(Window.time(ofSeconds(10), clock).resolution(ofSeconds(1))));

    for (int second = 0; second < 60; second++) {
      tracker.store(1);
      assertThat(tracker.value().map(Summary::count)).contains(Math.min(second + 1L, 11));
      clock.advance(ofSeconds(1));
    }
  }
}
