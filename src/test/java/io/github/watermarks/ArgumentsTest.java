package io.github.watermarks;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofNanos;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Schedulers;

class ArgumentsTest {

  private static final Window<Object> ALL = Window.all();
  private static final WindowStatistic<Integer, Integer> MAX = Watermarks.allTime();

  @Test
  void anArgumentOutOfRangeIsNamedWithItsValue() {
    assertInvalid(() -> Window.count(0), "size must be positive, but was 0");
    assertInvalid(() -> Window.time(Duration.ZERO), "span must be positive, but was PT0S");
    assertInvalid(
        () -> Window.time(ofNanos(-1), Schedulers.parallel()),
        "span must be positive, but was PT-0.000000001S");
    assertInvalid(
        () -> Window.<Instant>eventTime(ofSeconds(-1), t -> t),
        "span must be positive, but was PT-1S");
    assertInvalid(() -> ALL.minCount(0), "minCount must be positive, but was 0");
    assertInvalid(
        () -> Window.count(3).minCount(4),
        "minCount must be at most the window's size of 3, but was 4");
    assertInvalid(() -> ALL.maxRetained(-1), "maxRetained must be positive, but was -1");
    assertInvalid(() -> Watermarks.countMode(-2), "n must be positive, but was -2");
    assertInvalid(() -> Watermarks.slidingWindowMax(0), "n must be positive, but was 0");
    assertInvalid(() -> Watermarks.movingSummary(0), "n must be positive, but was 0");
    assertInvalid(() -> Watermarks.movingSumOfSquares(0), "n must be positive, but was 0");
    for (double q : new double[] {-0.1, 1.5, Double.NaN}) {
      assertInvalid(
          () -> Watermarks.movingQuantile(ALL, q), "q must be between 0 and 1, but was " + q);
    }
    assertInvalid(
        () -> Watermarks.perKey(i -> i, MAX, 0, ofDays(1)), "maxKeys must be positive, but was 0");
    assertInvalid(
        () -> Watermarks.perKey(i -> i, MAX, 1, Duration.ZERO),
        "idle must be positive, but was PT0S");
  }

  @Test
  void aNullArgumentIsNamed() {
    assertNull("span", () -> Window.time(null), () -> Watermarks.timeWindowHighWaterMark(null));
    assertNull(
        "scheduler",
        () -> Window.time(ofDays(1), null),
        () -> Watermarks.timeMode(ofDays(1), null));
    assertNull("timestamp", () -> Window.eventTime(ofDays(1), null));
    assertNull(
        "window",
        () -> Watermarks.max(null),
        () -> Watermarks.min(null),
        () -> Watermarks.minMax(null),
        () -> Watermarks.newHigh(null),
        () -> Watermarks.newLow(null),
        () -> Watermarks.movingSummary(null),
        () -> Watermarks.movingSumOfSquares(null),
        () -> Watermarks.movingQuantile(null, 0.5),
        () -> HighWaterMark.of(null),
        () -> HighWaterMark.inverted(null));
    assertNull(
        "order",
        () -> Watermarks.max(ALL, null),
        () -> Watermarks.min(ALL, null),
        () -> Watermarks.minMax(ALL, null),
        () -> Watermarks.newHigh(ALL, null),
        () -> Watermarks.newLow(ALL, null),
        () -> Watermarks.slidingWindowMax(1, null),
        () -> HighWaterMark.of(ALL, null),
        () -> HighWaterMark.inverted(ALL, null));
    assertNull(
        "value",
        () -> Watermarks.movingSummary(ALL, null),
        () -> Watermarks.movingSumOfSquares(ALL, null),
        () -> Watermarks.movingQuantile(ALL, 0.5, null));
    assertNull(
        "statistic",
        () -> Watermarks.live(null),
        () -> Watermarks.withElement(null),
        () -> Tracker.of(null));
    assertNull("key", () -> Watermarks.perKey(null, MAX));
    assertNull("operator", () -> Watermarks.perKey(i -> i, null));
    assertNull("idle", () -> Watermarks.perKey(i -> i, MAX, 1, null));
    assertNull(
        "element",
        () -> Tracker.of(MAX).store(null),
        () -> HighWaterMark.<Integer>of(ALL).store(null));
    assertNull("source", () -> assertThat(MAX.apply(null)).isNull());
    assertNull(
        "other", () -> Flux.just(1).transform(Watermarks.movingSummary(1)).blockLast().merge(null));
  }

  @Test
  void optionsLeaveTheirWindowAsItWas() {
    Window<Object> window = Window.count(20);
    assertThat(window.minCount(5).maxRetained(7))
        .hasToString("count(20).minCount(5).maxRetained(7)");
    assertThat(window).hasToString("count(20)");
  }

  @Test
  void anOptionOrStatisticSaysWhichWindowsItIsFor() {
    Window<Object> minute = Window.time(ofMinutes(1));

    assertInvalid(
        () -> ALL.resolution(ofSeconds(1)),
        "resolution is for time and event-time windows, not for all()");
    assertInvalid(
        () -> minute.maxAhead(ofSeconds(1)),
        "maxAhead is for event-time windows, not for time(PT1M)");
    assertInvalid(
        () -> minute.onIgnored(element -> {}),
        "onIgnored is for event-time windows, not for time(PT1M)");
    assertInvalid(
        () -> Watermarks.ewma(Window.count(2), ofSeconds(1)),
        "ewma with a half-life is for time, event-time and calendar windows, not for count(2)");
    assertInvalid(
        () -> Watermarks.timeWeightedMean(minute.resolution(ofSeconds(1))),
        "timeWeightedMean is for time and event-time windows with no resolution, not for time(PT1M).resolution(PT1S)");
  }

  @Test
  void stepsSharesAndErrorsHaveRanges() {
    Window<Instant> events = Window.eventTime(ofSeconds(1), t -> t);

    assertInvalid(
        () -> events.resolution(ofSeconds(2)),
        "step must be at most the window's span of PT1S, but was PT2S");
    assertInvalid(
        () -> events.maxAhead(ofSeconds(-1)), "ahead must be zero or more, but was PT-1S");
    assertInvalid(() -> Watermarks.ewma(0), "alpha must be above 0 and at most 1, but was 0.0");
    assertInvalid(
        () -> Watermarks.movingQuantiles(ALL, List.of()),
        "qs must be at least one quantile, but was []");
    assertInvalid(
        () -> Watermarks.approximateQuantiles(ALL, List.of(0.5), 0.2),
        "relativeError must be between 0.0001 and 0.1, but was 0.2");
    assertInvalid(() -> KeyedTracker.of(MAX, 0, ofDays(1)), "maxKeys must be positive, but was 0");
    assertNull("reducer", () -> Watermarks.movingReduce(ALL, null));
    assertNull("combiner", () -> Watermarks.combine(MAX, MAX, null));
    assertNull(
        "key", () -> KeyedTracker.of(MAX).store(null, 1), () -> KeyedTracker.of(MAX).changes(null));
    assertNull("snapshot", () -> Tracker.of(MAX).restore(null));
  }

  private static void assertInvalid(ThrowingCallable call, String message) {
    assertThatIllegalArgumentException().isThrownBy(call).withMessage(message);
  }

  private static void assertNull(String name, ThrowingCallable... calls) {
    for (ThrowingCallable call : calls) {
      assertThatNullPointerException().isThrownBy(call).withMessage(name + " must not be null");
    }
  }
}
