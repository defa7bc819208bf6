package io.github.watermarks;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import reactor.core.Exceptions;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;
import reactor.test.subscriber.TestSubscriber;

class KeyedTrackerTest {

  private final TestClock clock = new TestClock();
  private final Window<Object> tenSeconds = Window.time(ofSeconds(10), clock);
  private final KeyedHighWaterMark<String, Integer> marks =
      KeyedHighWaterMark.of(tenSeconds, Integer::compare, 2, ofDays(1));

  @Test
  void readingOrWatchingMakesNoKey() {
    List.of("x", "y", "z")
        .forEach(
            key -> {
              assertThat(marks.value(key)).isEmpty();
              marks.changes(key).subscribe();
            });

    marks.store("a", 1);
    marks.store("b", 2);

    assertThat(marks.values()).containsOnly(entry("a", 1), entry("b", 2)).isUnmodifiable();
  }

  @Test
  void aKeyPastTheLimitOverflowsUntilAnotherHasEmptied() {
    marks.store("a", 1);
    clock.advance(ofSeconds(1));
    marks.store("b", 2);

    assertThatThrownBy(() -> marks.store("c", 3))
        .matches(Exceptions::isOverflow)
        .hasMessageContaining("more than 2 keys");
    clock.advance(ofSeconds(9));
    marks.store("c", 3);

    assertThat(marks.values()).containsOnlyKeys("b", "c");
  }

  /** A store reviews only a few other keys, so it has to notice the end of its own. */
  @Test
  void anIdleKeyStartsAfreshEvenWithManyDueBeforeIt() {
    KeyedHighWaterMark<Integer, Integer> peaks =
        KeyedHighWaterMark.of(Window.time(ofDays(1), clock), Integer::compare, 1000, ofSeconds(5));
    for (int key = 0; key < 500; key++) {
      peaks.store(key, 9);
      clock.advance(Duration.ofMillis(1));
    }
    clock.advance(ofSeconds(5));

    assertThat(peaks.store(499, 1)).isTrue();

    assertThat(peaks.values()).containsOnly(entry(499, 1));
  }

  @Test
  void theChangesOfAKeyStartBeforeItAndOutliveIt() {
    List<Integer> seen = new ArrayList<>();
    marks.changes("a").subscribe(mark -> seen.add(mark.orElse(-1)));

    marks.store("a", 1);
    marks.store("b", 9);
    clock.advance(ofSeconds(10));
    marks.store("a", 2);
    marks.remove("a");
    marks.store("a", 3);
    marks.reset();

    assertThat(seen).containsExactly(-1, 1, -1, 2, -1, 3, -1);
    assertThat(clock.pending()).isZero();
  }

  @Test
  void aSlowSubscriberGetsTheLatestOfEachKeyAndAllShareOneTimer() {
    KeyedTracker<Integer, Integer, Integer> tracker = KeyedTracker.of(Watermarks.max(tenSeconds));
    tracker.store(0, 0);
    TestSubscriber<Keyed<Integer, Optional<Integer>>> slow =
        TestSubscriber.builder().initialRequest(0).build();
    tracker.changes().subscribe(slow);
    for (int i = 1; i < 1000; i++) {
      clock.advance(ofMillis(1));
      tracker.store(i % 100, i);
    }

    slow.request(Long.MAX_VALUE);
    assertThat(slow.getReceivedOnNext())
        .map(change -> change.value().orElseThrow())
        .isEqualTo(IntStream.range(900, 1000).boxed().toList());
    clock.advance(ofSeconds(10));
    assertThat(slow.getReceivedOnNext().subList(100, 200))
        .allMatch(change -> change.value().isEmpty());
    assertThat(clock.mostPending()).isOne();
  }

  @Test
  void newHighsComeWithTheirKeys() {
    List<Keyed<String, Integer>> seen = new ArrayList<>();
    marks.newHigh().subscribe(seen::add);

    assertThat(List.of(marks.store("a", 5), marks.store("b", 1), marks.store("a", 5)))
        .containsExactly(true, true, false);
    assertThat(seen).containsExactly(new Keyed<>("a", 5), new Keyed<>("b", 1));
  }

  @Test
  void anElementThatFailsIsNoActivity() {
    KeyedTracker<String, Integer, Summary> tracker =
        KeyedTracker.of(
            Watermarks.movingSummary(tenSeconds, (Integer i) -> Math.floorDiv(6, i)),
            9,
            ofSeconds(5));
    tracker.store("a", 1);
    clock.advance(ofSeconds(4));

    assertThatThrownBy(() -> tracker.store("a", 0)).isInstanceOf(ArithmeticException.class);
    assertThatThrownBy(() -> tracker.store("b", 0)).isInstanceOf(ArithmeticException.class);

    assertThat(tracker.values()).containsOnlyKeys("a");
    clock.advance(ofSeconds(1));
    assertThat(tracker.values()).isEmpty();
  }

  @Test
  void silenceDoesNotEndAKeyWhoseMeanHolds() {
    KeyedTracker<String, Integer, Double> depths =
        KeyedTracker.of(Watermarks.timeWeightedMean(tenSeconds), 9, ofHours(1));
    depths.store("queue", 7);

    clock.advance(ofMinutes(59));
    assertThat(depths.value("queue")).contains(7.0);
    clock.advance(ofMinutes(1));
    assertThat(depths.value("queue")).isEmpty();
  }

  @Test
  void inEventTimeOnlyAKeyThatIsASpanBehindGivesWay() {
    WindowStatistic<Integer, Integer> max =
        Watermarks.max(Window.<Integer>eventTime(ofSeconds(10), Instant::ofEpochSecond));
    KeyedTracker<Integer, Integer, Integer> tracker = KeyedTracker.of(max, 10, ofDays(1));

    IntStream.range(0, 1000).forEach(second -> tracker.store(second, second));

    assertThatThrownBy(() -> tracker.store(-1, 999)).matches(Exceptions::isOverflow);
    assertThat(tracker.values()).hasSize(10).containsKey(990);
    StepVerifier.create(
            Flux.range(0, 1000).transform(Watermarks.perKey(i -> i, max, 10, ofDays(1))))
        .expectNextCount(1000)
        .verifyComplete();
    StepVerifier.create(Flux.range(0, 1000).transform(Watermarks.perKey(i -> i, max, 9, ofDays(1))))
        .expectNextCount(9)
        .verifyErrorMatches(Exceptions::isOverflow);
  }

  @Test
  void storesForgetAFewKeysEachUntilAllAreGone() {
    AtomicInteger lookUps = new AtomicInteger();
    record Key(int id, AtomicInteger lookUps) {
      @Override
      public int hashCode() {
        lookUps.incrementAndGet();
        return id;
      }

      @Override
      public boolean equals(Object other) {
        return other instanceof Key key && key.id == id;
      }
    }
    KeyedHighWaterMark<Object, Integer> many = KeyedHighWaterMark.of(tenSeconds);
    IntStream.range(0, 10_000).forEach(id -> many.store(new Key(id, lookUps), 1));
    clock.advance(ofSeconds(10));
    lookUps.set(0);

    many.store("other", 1);
    assertThat(lookUps).hasValueBetween(1, 20);
    IntStream.range(0, 10_000).forEach(i -> many.store("other", 1));
    assertThat(lookUps).hasValueGreaterThanOrEqualTo(10_000);
    assertThat(clock.scheduled()).isZero();
  }

  @Test
  void aStoreDoesNotWaitForAnotherKey() {
    AtomicReference<KeyedTracker<String, Integer, Summary>> tracker = new AtomicReference<>();
    tracker.set(
        KeyedTracker.of(
            Watermarks.movingSummary(
                tenSeconds,
                (Integer i) -> {
                  if (i == 1) {
                    CompletableFuture.runAsync(() -> tracker.get().store("b", 2)).join();
                  }
                  return i;
                })));

    tracker.get().store("a", 1);

    assertThat(tracker.get().values()).containsOnlyKeys("a", "b");
  }
}
