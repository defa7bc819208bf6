package io.github.watermarks;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Base64;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;

/** How a rate starts in event time. The oracle has the rest. */
class RateTest {
  private static final Window<Integer> FIVE_MINUTES =
      Window.<Integer>eventTime(ofMinutes(5), Instant::ofEpochSecond);
  private static final WindowStatistic<Integer, Double> SIXTY_EACH =
      Watermarks.rate(FIVE_MINUTES, second -> 60);

  @Test
  void aLoneTimestampCountsOverTheSpanAndSteadyInputIsTrueFromTheSecond() {
    StepVerifier.create(Flux.range(0, 8).map(minute -> 60 * minute).transform(SIXTY_EACH))
        .expectNext(0.2, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0)
        .verifyComplete();
  }

  @Test
  void theOrderOfTheFirstTimestampsMakesNoDifference() {
    StepVerifier.create(Flux.just(120, 0, 60).transform(SIXTY_EACH).last())
        .expectNext(1.0)
        .verifyComplete();
  }

  @Test
  void aBurstAtTheStartIsSpreadOverASecondAtLeast() {
    Window<Integer> hour = Window.<Integer>eventTime(ofHours(1), Instant::ofEpochMilli);

    StepVerifier.create(Flux.just(0, 0, 1).transform(Watermarks.rate(hour)))
        .expectNext(1 / 3600.0, 2 / 3600.0, 3.0)
        .verifyComplete();
  }

  /** Both were taken after the seconds 0, 60 and 120: one without the gap, and one with it. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "UldNUwABAAAAXgABBHJhdGUPZXZlbnRUaW1lKDMwMHMpAAAB8AEAAAGA4LqEvwMDgJDYxp4FQE4AAAAAAACAsJ3C3wFATgAAAAAAAICwncLfAUBOAAAAAAAAkst6MA==",
        "UldNUwABAAAAZAABBHJhdGUPZXZlbnRUaW1lKDMwMHMpAAAB8AEAAAKA4LqEvwOAsJ3C3wEDgJDYxp4FQE4AAAAAAACAsJ3C3wFATgAAAAAAAICwncLfAUBOAAAAAAAAAv/U2A=="
      })
  void aSnapshotFromTheFirstSpanOpensAndReadsTrue(String fixture) {
    Tracker<Integer, Double> tracker = Tracker.of(SIXTY_EACH);

    tracker.restore(Base64.getDecoder().decode(fixture));

    assertThat(tracker.value()).contains(1.0);
    tracker.store(180);
    assertThat(tracker.value()).contains(1.0);
  }
}
