package io.github.watermarks.reactor;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.HighWaterMark;
import io.github.watermarks.Tracker;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import java.io.IOException;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.reactivestreams.Subscription;
import reactor.test.publisher.TestPublisher;
import reactor.test.scheduler.VirtualTimeScheduler;

/** Nothing is kept that has left the window, or whose flow has ended. */
class ReachabilityTest {

  private static final Comparator<Reading> ORDER = Comparator.comparingDouble(Reading::read);

  private final List<WeakReference<Object>> sent = new ArrayList<>();

  @Test
  void anOperatorLetsGoWhenItsFlowEnds() {
    List<BiConsumer<TestPublisher<Reading>, Subscription>> endings =
        List.of(
            (source, subscription) -> source.complete(),
            (source, subscription) -> source.error(new IOException("source")),
            (source, subscription) -> subscription.cancel());
    List<Subscription> subscriptions = new ArrayList<>();
    for (OperatorCase operator : OperatorCase.all(1)) {
      for (var ending : endings) {
        TestPublisher<Reading> source = TestPublisher.create();
        operator
            .bare(source)
            .doOnSubscribe(subscriptions::add)
            .subscribe(result -> {}, error -> {});
        source.next(tracked(2), tracked(1));
        ending.accept(source, subscriptions.get(subscriptions.size() - 1));
      }
    }
    assertThat(reachableFrom(subscriptions)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 5, 200})
  void aWindowLetsGoOfWhatLeavesIt(int size) {
    VirtualTimeScheduler clock = VirtualTimeScheduler.create();
    AtomicInteger second = new AtomicInteger();
    List<Window<? super Reading>> windows =
        List.of(
            Window.count(size),
            Window.time(ofSeconds(size), clock),
            Window.eventTime(ofSeconds(size), reading -> Instant.ofEpochSecond(second.get())));
    List<Tracker<Reading, ?>> trackers = new ArrayList<>();
    for (Window<? super Reading> window : windows) {
      trackers.add(Tracker.of(Watermarks.max(window, ORDER)));
      trackers.add(Tracker.of(Watermarks.minMax(window, ORDER)));
    }
    Random random = new Random(5);
    for (int round = 0; round < 4; round++) {
      // A result is cached, and must not outstay its elements either.
      trackers.forEach(Tracker::value);
      for (int i = 0; i < 277; i++) {
        clock.advanceTimeBy(ofSeconds(1));
        second.incrementAndGet();
        storeInAll(trackers, round == 1 ? -i : round == 2 ? 7 : random.nextInt(1000));
      }
      assertThat(reachableFrom(trackers))
          .isNotEmpty()
          .allMatch(index -> index >= sent.size() - size);
    }
  }

  @Test
  void aWindowOfBoxedNumbersLetsGoOfWhatLeavesIt() {
    VirtualTimeScheduler clock = VirtualTimeScheduler.create();
    List<Tracker<Double, Double>> trackers =
        List.of(
            Tracker.of(Watermarks.<Double>countMode(50)),
            Tracker.of(Watermarks.<Double>timeMode(ofSeconds(50), clock)));
    new Random(5)
        .doubles(333)
        .boxed()
        .forEach(
            number -> {
              clock.advanceTimeBy(ofSeconds(1));
              track(number);
              trackers.forEach(tracker -> tracker.store(number));
            });

    assertThat(reachableFrom(trackers)).isNotEmpty().allMatch(index -> index >= 333 - 50);
  }

  @Test
  void aWatchedTrackerLetsGoOnTime() {
    VirtualTimeScheduler clock = VirtualTimeScheduler.create();
    Tracker<Reading, Reading> tracker =
        Tracker.of(Watermarks.max(Window.time(ofSeconds(1), clock), ORDER));
    tracker.changes().subscribe();
    storeInAll(List.of(tracker), 1);

    clock.advanceTimeBy(ofSeconds(1));

    assertThat(reachableFrom(tracker)).isEmpty();
  }

  @Test
  void aTrackerLetsGoOfSubscribersThatCancel() {
    HighWaterMark<Integer> mark = HighWaterMark.of(Window.time(ofDays(1)));
    mark.store(1);
    List.of(mark.changes(), mark.newHigh()).forEach(flow -> track(flow.subscribe()).dispose());

    assertThat(reachableFrom(mark)).isEmpty();
  }

  @Test
  void perKeyLetsGoOfAKeyWhoseWindowHasEmptied() {
    VirtualTimeScheduler clock = VirtualTimeScheduler.create();
    TestPublisher<Reading> source = TestPublisher.create();
    WindowStatistic<Reading, Reading> max = Watermarks.max(Window.time(ofSeconds(1), clock), ORDER);
    source.flux().transform(Watermarks.perKey(reading -> reading, max)).subscribe();
    IntStream.range(0, 2000).forEach(i -> source.next(tracked(i)));

    clock.advanceTimeBy(ofSeconds(1));
    source.next(Reading.of(-1));

    assertThat(reachableFrom(source)).isEmpty();
    source.assertSubscribers(1);
  }

  private void storeInAll(List<Tracker<Reading, ?>> trackers, int value) {
    Reading reading = tracked(value);
    trackers.forEach(tracker -> tracker.store(reading));
  }

  private Reading tracked(int value) {
    return track(Reading.of(value));
  }

  private <T> T track(T object) {
    sent.add(new WeakReference<>(object));
    return object;
  }

  /** The numbers of the tracked objects that survive a full collection, as {@code root} does. */
  private List<Integer> reachableFrom(Object root) {
    try {
      System.gc();
    } finally {
      Reference.reachabilityFence(root);
    }
    return IntStream.range(0, sent.size()).filter(i -> sent.get(i).get() != null).boxed().toList();
  }
}
