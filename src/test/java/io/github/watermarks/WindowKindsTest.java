package io.github.watermarks;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.entry;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;

/** What the oracle does not see of levels, of windows that end now, and of {@code each}. */
class WindowKindsTest {

  private final TestClock clock = new TestClock();
  private final Window<Object> levels = Window.time(ofMinutes(1), clock).holding();
  private final Window<Instant> lastMinute =
      Window.<Instant>eventTime(ofMinutes(1), time -> time).endingNow(clock);
  private final Instant start = Instant.ofEpochMilli(clock.now(TimeUnit.MILLISECONDS));

  @Test
  void aSteadyLevelNeedsNoTimerAndOnlyIdleForgetsItsKey() {
    HighWaterMark<Integer> depth = HighWaterMark.of(levels);
    KeyedHighWaterMark<String, Integer> depths =
        KeyedHighWaterMark.of(levels, Integer::compare, 9, ofDays(1));
    depth.changes().subscribe();
    depths.store("queue", 8);

    depth.store(8);
    assertThat(clock.pending()).isZero();
    depth.store(7);
    clock.advance(ofMinutes(1));
    assertThat(clock.pending()).isZero();

    clock.advance(ofHours(23));
    assertThat(depths.value("queue")).contains(8);
    clock.advance(ofHours(1));
    assertThat(depths.values()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, Integer.MAX_VALUE})
  void aComparatorThatThrowsDuringAnExpiryCostsNoLevel(int failures) {
    AtomicInteger failuresLeft = new AtomicInteger();
    Comparator<Integer> flaky =
        (a, b) -> {
          if (failuresLeft.getAndDecrement() > 0) {
            throw new IllegalStateException("flaky");
          }
          return a.compareTo(b);
        };
    Tracker<Integer, MinMax<Integer>> depth = Tracker.of(Watermarks.minMax(levels, flaky));
    List<Optional<MinMax<Integer>>> seen = new ArrayList<>();
    depth.store(9);
    depth.store(5);
    depth.changes().subscribe(seen::add);

    failuresLeft.set(failures);
    clock.advance(ofMinutes(2));

    assertThat(seen)
        .containsExactly(Optional.of(new MinMax<>(5, 9)), Optional.of(new MinMax<>(5, 5)));
    assertThat(depth.value()).contains(new MinMax<>(5, 5));
  }

  @Test
  void anEndThatIsAheadOfTheClockWaitsForItAndNeverMovesBack() {
    HighWaterMark<Instant> oldest = HighWaterMark.inverted(lastMinute);
    List<Optional<Instant>> seen = new ArrayList<>();
    oldest.store(start);
    oldest.changes().subscribe(seen::add);
    oldest.store(start.plusSeconds(50));

    clock.advance(ofSeconds(60).minusMillis(1));
    assertThat(seen).hasSize(1);
    clock.advance(ofMillis(1));
    clock.shiftWallClock(ofHours(-1));
    oldest.store(start);

    assertThat(seen).containsExactly(Optional.of(start), Optional.of(start.plusSeconds(50)));
  }

  @Test
  void aKeyThatEndsNowIsForgottenByItsOwnTimestamps() {
    StepVerifier.create(
            Flux.just(50, -50, -61, 1)
                .doOnNext(seconds -> clock.advance(ofSeconds(seconds == 1 ? 10 : 0)))
                .map(start::plusSeconds)
                .transform(
                    Watermarks.perKey(
                        time -> time, Watermarks.<Instant>max(lastMinute), 2, ofDays(1))))
        .expectNextCount(3)
        .verifyComplete();
  }

  @Test
  void aKeyStaysUntilTheLongestOfEachIsEmpty() {
    KeyedTracker<String, Integer, Map<Integer, Integer>> tracker =
        KeyedTracker.of(
            Watermarks.each(List.of(15, 1, 5), n -> Watermarks.timeMode(ofMinutes(n), clock)));
    tracker.store("a", 42);

    clock.advance(ofMinutes(1));
    assertThat(tracker.value("a").orElseThrow())
        .containsExactly(entry(15, 42), entry(5, 42))
        .isUnmodifiable();
    clock.advance(ofMinutes(14));
    assertThat(tracker.values()).isEmpty();
  }

  @Test
  void whatIsNotForAKindOfWindowSaysWhatItIsFor() {
    Map<String, ThrowingCallable> refusals =
        Map.of(
            "holding is for time windows", lastMinute::holding,
            "endingNow is for event-time windows", levels::endingNow,
            "holding() is for max, min", () -> Watermarks.rate(levels),
            "rate is for time, event-time and calendar", () -> Watermarks.rate(Window.count(5)),
            "is for Window.all()", () -> Watermarks.ewma(Window.count(5), 0.5),
            "endingNow()",
                () ->
                    WindowReplica.of(
                        Watermarks.<Instant>max(lastMinute), time -> new byte[0], bytes -> start),
            "labels must be distinct",
                () -> Watermarks.each(List.of(2, 2), n -> Watermarks.<Integer>countMode(n)),
            "at least one",
                () -> Watermarks.each(List.<Integer>of(), n -> Watermarks.<Integer>countMode(n)),
            "at most 255",
                () ->
                    Watermarks.each(
                        IntStream.rangeClosed(1, 256).boxed().toList(),
                        n -> Watermarks.<Integer>countMode(n)),
            "same scheduler",
                () ->
                    Watermarks.each(
                        List.of(1, 2),
                        n -> Watermarks.<Integer>timeMode(ofSeconds(n), new TestClock())));

    refusals.forEach(
        (words, call) ->
            assertThatIllegalArgumentException().isThrownBy(call).withMessageContaining(words));
  }
}
