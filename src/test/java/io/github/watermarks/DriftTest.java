package io.github.watermarks;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.test.publisher.TestPublisher;

/** Results that move with time alone: rates and time-weighted means. */
class DriftTest {

  private final TestClock clock = new TestClock();
  private final Window<Object> minute = Window.time(ofMinutes(1), clock);
  private final AtomicReference<Double> latest = new AtomicReference<>();

  @Test
  void aMeanIsRefreshedWhileItMovesAndThenLeftAlone() {
    KeyedTracker<String, Integer, Double> keyed =
        KeyedTracker.of(Watermarks.timeWeightedMean(minute));
    Tracker<Integer, Double> single = Tracker.of(Watermarks.timeWeightedMean(minute.holding()));
    AtomicReference<Double> ofKey = new AtomicReference<>();
    keyed.changes("a").subscribe(mean -> ofKey.set(mean.orElse(null)));
    single.changes().subscribe(this::note);

    for (int level : new int[] {100, 0}) {
      keyed.store("a", level);
      single.store(level);
      clock.advance(ofSeconds(1));
    }
    clock.advance(ofSeconds(48));
    assertThat(List.of(latest.get(), ofKey.get())).containsOnly(2.0);

    clock.advance(ofSeconds(11));
    assertThat(List.of(latest.get(), ofKey.get())).containsOnly(0.0);
    assertThat(clock.pending()).isZero();
  }

  @Test
  void aMeanHoldsItsLastValueAcrossSkippedNans() {
    Tracker<Double, Double> mean = Tracker.of(Watermarks.timeWeightedMean(minute.skipNaN()));
    for (double value : new double[] {6, Double.NaN, 0}) {
      mean.store(value);
      clock.advance(ofSeconds(10));
    }

    assertThat(mean.value()).contains(4.0);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 10, 60})
  void steadyInputReadsSteadyFromTheSecondSecond(int step) {
    clock.advance(ofMillis(3700));
    Tracker<String, Double> rate =
        Tracker.of(Watermarks.rate(step == 0 ? minute : minute.resolution(ofSeconds(step))));

    for (int i = 1; i <= 2000; i++) {
      clock.advance(ofMillis(100));
      rate.store("request");
      assertThat(rate.value().orElseThrow()).isCloseTo(Math.min(i, 10), within(1e-9));
    }
  }

  @Test
  void aLiveRateFallsWithTimeAloneAndNeedsNoRefreshOnceItCoversTheSpan() {
    TestPublisher<Integer> source = TestPublisher.create();
    source
        .flux()
        .transform(Watermarks.live(Watermarks.<Integer>rate(minute, amount -> amount)))
        .subscribe(this::note);

    source.next(30);
    clock.advance(ofSeconds(30));
    assertThat(latest).hasValue(1.0);
    clock.advance(ofSeconds(30));
    assertThat(latest).hasNullValue();

    long timers = clock.scheduled();
    source.next(30);
    clock.advance(ofMinutes(5));
    assertThat(clock.scheduled()).isEqualTo(timers + 1);
  }

  @Test
  void keysShareTheStartWhichASnapshotKeepsAndAResetMoves() {
    WindowStatistic<Integer, Double> bytes = Watermarks.rate(minute, size -> size);
    KeyedTracker<String, Integer, Double> before = KeyedTracker.of(bytes);
    clock.advance(ofSeconds(20));
    before.store("late", 100);
    byte[] saved = before.snapshot();
    clock.advance(ofSeconds(5));

    KeyedTracker<String, Integer, Double> after = KeyedTracker.of(bytes);
    after.restore(saved);
    after.store("new", 50);
    assertThat(after.values()).containsOnly(entry("late", 4.0), entry("new", 2.0));

    after.reset();
    clock.advance(ofSeconds(2));
    after.store("new", 50);
    assertThat(after.values()).containsOnly(entry("new", 25.0));
  }

  private void note(Optional<Double> value) {
    latest.set(value.orElse(null));
  }
}
