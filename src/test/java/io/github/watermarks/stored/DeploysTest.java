package io.github.watermarks.stored;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.github.watermarks.HighWaterMark;
import io.github.watermarks.KeyedHighWaterMark;
import io.github.watermarks.Tracker;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowReplica;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import reactor.test.scheduler.VirtualTimeScheduler;

/** Snapshots that meet a tracker which a deploy has changed. */
class DeploysTest {

  private static final Window<Long> OPEN = Window.eventTime(ofMinutes(1), Instant::ofEpochSecond);
  private static final Window<Long> GUARDED =
      OPEN.maxAhead(ofMinutes(1), Clock.fixed(Instant.ofEpochSecond(1000), ZoneOffset.UTC));

  @Test
  void aSnapshotPastMaxAheadIsRefusedAndSoIsJustSuchAKey() {
    HighWaterMark<Long> before = HighWaterMark.of(OPEN);
    HighWaterMark<Long> after = HighWaterMark.of(GUARDED);
    KeyedHighWaterMark<String, Long> keysBefore = KeyedHighWaterMark.of(OPEN);
    KeyedHighWaterMark<String, Long> keysAfter = KeyedHighWaterMark.of(GUARDED);
    before.store(1061L);
    after.store(990L);
    keysBefore.store("wrong", 1061L);
    keysBefore.store("right", 1060L);

    assertThatIllegalArgumentException()
        .isThrownBy(() -> after.restore(before.snapshot()))
        .withMessageContaining("maxAhead");
    keysAfter.restore(keysBefore.snapshot());

    assertThat(after.value()).contains(990L);
    assertThat(keysAfter.values()).containsOnlyKeys("right");
  }

  @Test
  void aReplicaRestoresWhateverTheClockSays() {
    HighWaterMark<Long> before = HighWaterMark.of(OPEN);
    before.store(9_000_000L);
    WindowReplica<Long, Long> replica =
        WindowReplica.of(Watermarks.<Long>max(GUARDED), x -> new byte[0], bytes -> 0L);

    replica.restore(before.snapshot());

    assertThat(replica.value()).contains(9_000_000L);
  }

  @Test
  void theQuantilesToReportMayChangeButNotTheirAccuracy() {
    Tracker<Integer, Double> median = Tracker.of(Watermarks.movingQuantile(Window.count(200), 0.5));
    Tracker<Integer, Map<Double, Double>> exact =
        Tracker.of(Watermarks.movingQuantiles(Window.count(200), List.of(0.5, 0.95)));
    Tracker<Integer, Map<Double, Double>> before = approximate(0.01, 0.5);
    Tracker<Integer, Map<Double, Double>> after = approximate(0.01, 0.5, 0.95);
    IntStream.rangeClosed(0, 100).forEach(median::store);
    IntStream.rangeClosed(0, 100).forEach(before::store);

    exact.restore(median.snapshot());
    after.restore(before.snapshot());

    assertThat(exact.value().orElseThrow()).containsEntry(0.95, 95.0);
    assertThat(after.value().orElseThrow().get(0.95)).isCloseTo(95, withinPercentage(1));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> approximate(0.001, 0.5).restore(before.snapshot()));
  }

  @Test
  void aSnapshotOfAnotherTypeIsNamedAsTheCauseAndAResetRecovers() {
    for (Window<Object> window : List.of(Window.all(), Window.count(3))) {
      HighWaterMark<Integer> before = HighWaterMark.of(window);
      HighWaterMark<Long> after = HighWaterMark.of(window);
      KeyedHighWaterMark<String, Integer> keysBefore = KeyedHighWaterMark.of(window);
      KeyedHighWaterMark<String, Long> keysAfter = KeyedHighWaterMark.of(window);
      before.store(5);
      keysBefore.store("a", 5);
      after.restore(before.snapshot());
      keysAfter.restore(keysBefore.snapshot());

      for (Runnable store :
          List.<Runnable>of(() -> after.store(6L), () -> keysAfter.store("a", 6L))) {
        assertThatThrownBy(store::run)
            .isInstanceOf(ClassCastException.class)
            .hasMessageContainingAll("snapshot held java.lang.Integer", "reset()");
      }
      after.reset();
      assertThat(after.store(6L)).isTrue();
    }
  }

  @Test
  void aClashThatNoRestoredObjectHasPartInIsNotBlamedOnTheSnapshot() {
    ClassCastException own = new ClassCastException("the comparator's own");
    HighWaterMark<Integer> before = HighWaterMark.of(Window.all(), Integer::compare);
    before.store(1);
    HighWaterMark<Integer> after =
        HighWaterMark.of(
            Window.all(),
            (a, b) -> {
              if (a + b > 2) {
                throw own;
              }
              return 0;
            });
    after.restore(before.snapshot());

    assertThatThrownBy(() -> after.store(2)).isSameAs(own);
  }

  @Test
  void aKeysSilenceCountsEvenIfItsTrackerHadNoIdle() {
    VirtualTimeScheduler clock = VirtualTimeScheduler.getOrSet();
    try {
      KeyedHighWaterMark<String, Integer> before =
          KeyedHighWaterMark.of(Window.all(), Integer::compare);
      IntStream.range(0, 100).forEach(i -> before.store("busy", 9));
      before.store("silent", 9);
      clock.advanceTimeBy(ofHours(1));
      before.store("busy", 1);
      KeyedHighWaterMark<String, Integer> after =
          KeyedHighWaterMark.of(Window.all(), Integer::compare, 9, ofMinutes(1));

      after.restore(before.snapshot());

      assertThat(after.values()).containsOnlyKeys("busy");
    } finally {
      VirtualTimeScheduler.reset();
    }
  }

  private static Tracker<Integer, Map<Double, Double>> approximate(double error, Double... qs) {
    return Tracker.of(Watermarks.approximateQuantiles(Window.all(), List.of(qs), error));
  }
}
