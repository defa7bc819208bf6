package io.github.watermarks;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import reactor.core.Exceptions;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Hooks;
import reactor.test.subscriber.TestSubscriber;

/** What a tracker's subscribers get, and that none of them can harm a store. */
class TrackerSubscribersTest {

  private final HighWaterMark<Integer> mark = HighWaterMark.of(Window.count(1));

  @AfterEach
  void resetHooks() {
    Hooks.resetOnErrorDropped();
  }

  @Test
  void changesStartWithTheCurrentValueButNewHighsDoNot() {
    mark.store(1);
    TestSubscriber<Optional<Integer>> changes = subscribe(mark.changes(), 9);
    TestSubscriber<Integer> highs = subscribe(mark.newHigh(), 9);

    List.of(3, 3, 2, 4).forEach(mark::store);

    assertThat(changes.getReceivedOnNext()).map(Optional::orElseThrow).containsExactly(1, 3, 2, 4);
    assertThat(highs.getReceivedOnNext()).containsExactly(3, 4);
  }

  @Test
  void aValueThatChangedBackIsNoNewsToASlowSubscriber() {
    mark.store(1);
    TestSubscriber<Optional<Integer>> slow = subscribe(mark.changes(), 1);
    List.of(2, 1).forEach(mark::store);

    slow.request(1);
    mark.store(5);

    assertThat(slow.getReceivedOnNext()).containsExactly(Optional.of(1), Optional.of(5));
  }

  @Test
  void aSubscriberMayFallExactly65536Behind() {
    TestSubscriber<Integer> atTheLimit = subscribe(mark.newHigh(), 1);
    TestSubscriber<Integer> pastIt = subscribe(mark.newHigh(), 0);
    IntStream.rangeClosed(0, 65_536).forEach(mark::store);
    assertThat(pastIt.isTerminated()).isFalse();

    atTheLimit.request(Long.MAX_VALUE);
    pastIt.request(1);
    mark.store(70_000);
    pastIt.request(65_535);

    assertThat(atTheLimit.getReceivedOnNext()).hasSize(65_538);
    assertThat(atTheLimit.isTerminated()).isFalse();
    assertThat(pastIt.getReceivedOnNext()).isEqualTo(IntStream.range(0, 65_536).boxed().toList());
    assertThat(pastIt.expectTerminalError())
        .matches(Exceptions::isOverflow)
        .hasMessageContaining("65536");
  }

  @Test
  void cancellingDiscardsTheNewHighsThatWait() {
    List<Integer> discarded = new ArrayList<>();
    TestSubscriber<Integer> slow =
        subscribe(mark.newHigh().doOnDiscard(Integer.class, discarded::add), 1);
    List.of(1, 2, 3).forEach(mark::store);

    slow.cancel();

    assertThat(discarded).containsExactly(2, 3);
  }

  @Test
  void eachNewHighIsDeliveredOrDiscarded() {
    HighWaterMark<Integer> rising = HighWaterMark.of(Window.all());
    List<Integer> discarded = new ArrayList<>();
    TestSubscriber<Integer> stalled = TestSubscriber.builder().initialRequest(0).build();
    rising.newHigh().doOnDiscard(Integer.class, discarded::add).subscribe(stalled);

    IntStream.range(0, 65_539).forEach(rising::store);
    stalled.request(Long.MAX_VALUE);

    assertThat(stalled.getReceivedOnNext()).hasSize(65_536);
    assertThat(discarded).containsExactly(65_536, 65_537, 65_538);
  }

  @Test
  void othersGetTheirValueDespiteAFatalErrorAndAHookThatThrows() {
    HighWaterMark<Integer> rising = HighWaterMark.of(Window.all());
    List<Integer> seen = new ArrayList<>();
    rising
        .newHigh()
        .map(
            high -> {
              throw new NoClassDefFoundError("fatal");
            })
        .subscribe();
    rising.newHigh().subscribe(seen::add);
    Hooks.onErrorDropped(
        error -> {
          throw new IllegalStateException("hook");
        });
    try {
      rising.store(1);
    } finally {
      Hooks.resetOnErrorDropped();
    }

    assertThat(seen).containsExactly(1);
  }

  /** At a quadratic cost this would not end within the guard against hangs. */
  @Test
  void manyThousandSubscribersComeAndGo() {
    HighWaterMark<Integer> rising = HighWaterMark.of(Window.all());
    AtomicInteger delivered = new AtomicInteger();
    for (int i = 0; i < 300_000; i++) {
      rising.changes().take(2).subscribe(value -> delivered.incrementAndGet());
    }

    rising.store(1);
    rising.store(2);

    assertThat(delivered).hasValue(600_000);
  }

  @Test
  void aSubscriberThatThrowsIsCancelledAndReported() {
    List<Throwable> dropped = new ArrayList<>();
    Hooks.onErrorDropped(dropped::add);
    // Reactor lets an Error like this one through its own subscribers.
    Consumer<Object> broken =
        next -> {
          throw new NoClassDefFoundError("subscriber");
        };
    mark.newHigh().subscribe(broken);
    mark.changes().skip(1).subscribe(broken);
    TestSubscriber<Integer> sound = subscribe(mark.newHigh(), 9);

    List.of(1, 2).forEach(mark::store);

    assertThat(sound.getReceivedOnNext()).containsExactly(1, 2);
    assertThat(dropped).map(Throwable::getMessage).containsExactly("subscriber", "subscriber");
  }

  @Test
  void aSubscriberMayCallTheTrackerBackWithoutRecursion() {
    mark.newHigh()
        .filter(high -> high < 20_000)
        .subscribe(high -> mark.store(mark.value().orElseThrow() + 1));
    TestSubscriber<Integer> other = subscribe(mark.newHigh(), Long.MAX_VALUE);

    mark.store(1);

    assertThat(other.getReceivedOnNext()).hasSize(20_000).isSorted();
  }

  @Test
  void subscribersRunOutsideTheLock() {
    TestClock clock = new TestClock();
    HighWaterMark<Integer> timed = HighWaterMark.of(Window.time(ofSeconds(1), clock));
    List<Optional<Integer>> readByAnotherThread = new ArrayList<>();
    Consumer<Object> reader =
        next ->
            readByAnotherThread.add(
                CompletableFuture.supplyAsync(timed::value).orTimeout(20, TimeUnit.SECONDS).join());
    timed.changes().subscribe(reader);
    timed.newHigh().subscribe(reader);

    timed.store(1);
    clock.advance(ofSeconds(1));

    assertThat(readByAnotherThread)
        .containsExactly(Optional.empty(), Optional.of(1), Optional.of(1), Optional.empty());
  }

  @Test
  void aFailingComparatorFailsThatStoreAlone() {
    HighWaterMark<String> numbers =
        HighWaterMark.of(Window.all(), Comparator.comparingInt(Integer::parseInt));
    TestSubscriber<Optional<String>> changes = subscribe(numbers.changes(), 9);

    assertThatThrownBy(() -> numbers.store("first")).isInstanceOf(NumberFormatException.class);
    numbers.store("1");
    assertThatThrownBy(() -> numbers.store("later")).isInstanceOf(NumberFormatException.class);
    numbers.store("2");

    assertThat(changes.getReceivedOnNext())
        .containsExactly(Optional.empty(), Optional.of("1"), Optional.of("2"));
  }

  @Test
  void aFailingEqualsFailsTheSubscriberButNotTheStore() {
    record Touchy(int rank) {
      @Override
      public boolean equals(Object other) {
        throw new IllegalStateException("equals");
      }

      @Override
      public int hashCode() {
        return rank;
      }
    }
    HighWaterMark<Touchy> touchy =
        HighWaterMark.of(Window.all(), Comparator.comparingInt(Touchy::rank));
    TestSubscriber<Optional<Touchy>> changes = subscribe(touchy.changes(), 9);

    assertThat(touchy.store(new Touchy(1))).isTrue();

    assertThat(changes.expectTerminalError()).hasMessage("equals");
  }

  @Test
  void aValueBelowAnAllTimeMarkTakesNoLock() {
    AtomicReference<HighWaterMark<Integer>> allTime = new AtomicReference<>();
    List<Boolean> storedMeanwhile = new ArrayList<>();
    // Comparing 9 happens once outside the lock and once under it. Each time, another thread
    // stores.
    Comparator<Integer> order =
        (a, b) -> {
          if (a == 9) {
            storedMeanwhile.add(
                CompletableFuture.supplyAsync(() -> allTime.get().store(1))
                    .orTimeout(20, TimeUnit.SECONDS)
                    .join());
          }
          return Integer.compare(a, b);
        };
    allTime.set(HighWaterMark.of(Window.all(), order));
    allTime.get().store(5);

    assertThat(allTime.get().store(9)).isTrue();
    assertThat(storedMeanwhile).containsExactly(false, false);
  }

  private static <T> TestSubscriber<T> subscribe(Flux<T> flux, long demand) {
    TestSubscriber<T> subscriber = TestSubscriber.builder().initialRequest(demand).build();
    flux.subscribe(subscriber);
    return subscriber;
  }
}
