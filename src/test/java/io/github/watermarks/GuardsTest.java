package io.github.watermarks;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import java.math.BigDecimal;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;

/** What keeps bad input out of a window: maxAhead, onIgnored and skipNaN. */
class GuardsTest {

  private static final Clock AT_100 = Clock.fixed(Instant.ofEpochSecond(100), ZoneOffset.UTC);

  private final List<Integer> ignored = new ArrayList<>();
  private final Window<Integer> plain =
      Window.<Integer>eventTime(ofSeconds(10), Instant::ofEpochSecond)
          .maxAhead(ofSeconds(5), AT_100);
  private final Window<Integer> window = plain.onIgnored(ignored::add);

  @Test
  void anElementTooFarAheadOrTooLateGetsTheCurrentResultAndIsToldOnce() {
    StepVerifier.create(
            Flux.just(106, 100, 106, 105, 95, 96)
                .transform(Watermarks.movingSummary(window))
                .map(Summary::sum))
        .expectNext(100.0, 100.0, 205.0, 205.0, 301.0)
        .verifyComplete();

    assertThat(ignored).containsExactly(106, 106, 95);
  }

  @Test
  void anIgnoredElementIsNoNewHighAndMakesNoKey() {
    KeyedHighWaterMark<String, Integer> marks =
        KeyedHighWaterMark.of(window, Integer::compare, 1, ofDays(1));

    assertThat(marks.store("future", 999)).isFalse();
    assertThat(marks.store("present", 100)).isTrue();
    assertThat(marks.store("present", 999)).isFalse();

    assertThat(marks.values()).containsExactly(entry("present", 100));
    assertThat(ignored).containsExactly(999, 999);
  }

  @Test
  void aListenerRunsOutsideTheLock() {
    AtomicReference<HighWaterMark<Integer>> mark = new AtomicReference<>();
    mark.set(
        HighWaterMark.of(
            plain.onIgnored(
                late ->
                    ignored.add(
                        CompletableFuture.supplyAsync(mark.get()::value).join().orElseThrow()))));

    mark.get().store(100);
    mark.get().store(1);

    assertThat(ignored).containsExactly(100);
  }

  @Test
  void whatAListenerThrowsFailsTheElementInBothCombinedStatistics() {
    Window<Integer> strict =
        plain.onIgnored(
            late -> {
              throw new IllegalStateException("late");
            });
    Tracker<Integer, Long> tracker =
        Tracker.of(
            Watermarks.combine(
                Watermarks.<Integer>movingSummary(Window.all()),
                Watermarks.<Integer>max(strict),
                (all, max) -> all.count()));
    tracker.store(100);

    assertThatThrownBy(() -> tracker.store(1)).hasMessage("late");
    assertThat(tracker.value()).contains(1L);
  }

  @Test
  void aWindowThatTwoStatisticsShareTellsOnce() {
    Tracker<Integer, Integer> range =
        Tracker.of(
            Watermarks.combine(
                Watermarks.<Integer>max(window),
                Watermarks.<Integer>min(window),
                (max, min) -> max - min));

    List.of(100, 1, 97).forEach(range::store);

    assertThat(range.value()).contains(3);
    assertThat(ignored).containsExactly(1);
  }

  @Test
  void aSkippedNanTakesItsPlaceInACountWindow() {
    StepVerifier.create(
            Flux.just(9.0, Double.NaN, Double.NaN, 1.0)
                .transform(Watermarks.max(Window.count(3).skipNaN())))
        .expectNext(9.0, 9.0, 9.0, 1.0)
        .verifyComplete();
  }

  @Test
  void noFunctionSeesANanThatIsSkipped() {
    Window<Object> three = Window.count(3).skipNaN();
    Flux<Double> numbers = Flux.just(1.0, Double.NaN, 2.0);

    assertThat(
            numbers
                .transform(
                    Watermarks.movingReduce(
                        three, (Double x) -> BigDecimal.valueOf(x), BigDecimal::add))
                .blockLast())
        .isEqualTo("3.0");
    assertThat(numbers.transform(Watermarks.movingSummary(three, x -> 1)).blockLast().count())
        .isEqualTo(2);
  }

  @Test
  void aKeyWhoseWindowHoldsOnlyASkippedNanMakesRoom() {
    TestClock clock = new TestClock();
    double[][] rows = {{0, 1, 1}, {5, 2, 2}, {4, 1, Double.NaN}, {2, 3, 3}};
    WindowStatistic<double[], Summary> summary =
        Watermarks.movingSummary(Window.time(ofSeconds(10), clock).skipNaN(), row -> row[2]);

    StepVerifier.create(
            Flux.fromArray(rows)
                .doOnNext(row -> clock.advance(ofSeconds((long) row[0])))
                .transform(Watermarks.perKey(row -> row[1], summary, 2, ofDays(1))))
        .expectNextCount(4)
        .verifyComplete();
  }
}
