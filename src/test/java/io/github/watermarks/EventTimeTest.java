package io.github.watermarks;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofNanos;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;

class EventTimeTest {

  private static final String YEAR_1 = "0001-01-01T00:00:00Z";
  private static final String YEAR_9999 = "9999-12-31T23:59:59.999999999Z";

  @Test
  void theEdgeIsExactToTheNanosecondInAnyYear() {
    assertThat(
            counts(
                ofNanos(2),
                YEAR_1,
                "0001-01-01T00:00:00.000000001Z",
                "0001-01-01T00:00:00.000000002Z"))
        .containsExactly(1L, 2L, 2L);
    assertThat(
            counts(
                ofSeconds(1), YEAR_9999, "9999-12-31T23:59:58.999999999Z", "9999-12-31T23:59:59Z"))
        .containsExactly(1L, 1L, 2L);
  }

  @Test
  void aLeapOfMillenniaEmptiesTheWindowAndLeavesThePastOutside() {
    assertThat(counts(ofDays(1), YEAR_1, YEAR_1, YEAR_9999, YEAR_1, YEAR_9999))
        .containsExactly(1L, 2L, 1L, 1L, 2L);
    assertThat(counts(ofDays(1), Instant.MIN.toString(), Instant.MAX.toString(), YEAR_1))
        .containsExactly(1L, 1L, 1L);
  }

  @Test
  void aTimestampThatWouldWrapIntoTheWindowStaysOutside() {
    Instant now = Instant.parse("2026-01-01T00:00:00Z");
    Duration twoToThe64Nanos = ofNanos(1L << 62).multipliedBy(4);
    assertThat(
            counts(
                ofDays(1),
                now.toString(),
                now.minus(twoToThe64Nanos).toString(),
                now.plus(twoToThe64Nanos).toString()))
        .containsExactly(1L, 1L, 1L);
  }

  @ParameterizedTest
  @ValueSource(ints = {200, 292, 293, 3000})
  void aSpanOfCenturiesSlidesLikeAnyOther(int years) {
    Duration span = ofDays(365L * years + years / 4);
    Duration step = span.minusSeconds(1);
    String[] times =
        Stream.iterate(Instant.parse(YEAR_1), time -> time.plus(step))
            .limit(4)
            .map(Instant::toString)
            .toArray(String[]::new);
    assertThat(counts(span, times)).containsExactly(1L, 2L, 2L, 2L);
    assertThat(counts(step, times)).containsExactly(1L, 1L, 1L, 1L);
  }

  @Test
  void anEndlessSpanHoldsEveryYear() {
    assertThat(counts(ChronoUnit.FOREVER.getDuration(), YEAR_1, YEAR_9999, YEAR_1))
        .containsExactly(1L, 2L, 3L);
  }

  @Test
  void aNullTimestampSaysSo() {
    Window<Integer> window = Window.eventTime(ofDays(1), element -> null);
    StepVerifier.create(Flux.just(1).transform(Watermarks.max(window)))
        .verifyErrorMessage("the timestamp function returned null");
  }

  @Test
  void resetForgetsTheNewestTimestamp() {
    HighWaterMark<Instant> earliest =
        HighWaterMark.inverted(Window.<Instant>eventTime(ofDays(1), time -> time));
    earliest.store(Instant.EPOCH.plus(ofDays(9)));
    assertThat(earliest.store(Instant.EPOCH)).isFalse();

    earliest.reset();

    assertThat(earliest.store(Instant.EPOCH)).isTrue();
  }

  /** It believes the future, so that the arithmetic is tried on every year. */
  private static List<Long> counts(Duration span, String... times) {
    return Flux.just(times)
        .transform(
            Watermarks.movingSummary(
                Window.<String>eventTime(span, Instant::parse)
                    .maxAhead(ChronoUnit.FOREVER.getDuration()),
                time -> 1))
        .map(Summary::count)
        .collectList()
        .block();
  }
}
