package io.github.watermarks.kafka;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.processor.api.FixedKeyProcessorSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;

class WrongClockTest {

  private static final long START = Instant.parse("2025-03-01T00:00:00Z").toEpochMilli();
  private static final long MINUTE = 60_000;

  /** In a replay, a clock that was hours fast is no longer ahead. */
  @ParameterizedTest
  @ValueSource(longs = {180, 500_000_000})
  void aTimestampFromTheFutureMakesNoOtherKeyIdleAndKeepsNoneForEver(long minutesAhead) {
    try (var pipeline = new Pipeline<>(counts(Window.all()), Serdes.Long())) {
      pipeline.next("steady", 1L, START);
      pipeline.next("dies", 1L, START);
      pipeline.next("wrong", 1L, START + minutesAhead * MINUTE);
      pipeline.driver.advanceWallClockTime(ofSeconds(1));

      for (int minute = 1; minute < 300; minute++) {
        assertThat(pipeline.next("steady", 1L, START + minute * MINUTE)).isEqualTo(minute + 1);
      }
      pipeline.driver.advanceWallClockTime(ofSeconds(1));

      assertThat(pipeline.metric("swept-keys-total")).isEqualTo(2);
      assertThat(pipeline.next("dies", 1L, START + 300 * MINUTE)).isEqualTo(1);
    }
  }

  @Test
  void aRealGapMakesItsOwnKeyIdleAtOnceAndTheOthersSoon() {
    try (var pipeline = new Pipeline<>(counts(Window.all()), Serdes.Long())) {
      pipeline.next("a", 1L, START);
      pipeline.next("b", 1L, START);

      assertThat(pipeline.next("a", 1L, START + 61 * MINUTE)).isEqualTo(1);
      pipeline.driver.advanceWallClockTime(ofMinutes(1));

      assertThat(pipeline.metric("swept-keys-total")).isEqualTo(1);
    }
  }

  @Test
  void aRecordThatIsIgnoredKeepsNoKeyAlive() {
    try (var pipeline =
        new Pipeline<>(counts(KafkaWatermarks.recordTime(ofDays(1))), Serdes.Long())) {
      pipeline.next("a", 1L, START);
      for (int minute = 0; minute < 60; minute += 5) {
        pipeline.next("b", 1L, START + minute * MINUTE);
        assertThat(pipeline.next("a", 1L, START - 2000 * MINUTE)).isEqualTo(1);
      }

      assertThat(pipeline.next("a", 1L, START + 60 * MINUTE)).isEqualTo(1);
    }
  }

  /**
   * The first timestamp is in the wrong unit, a later one too, and the clock is then set back by
   * two years.
   */
  @Test
  void aCacheMissDecidesAsTheFirstRunDid() {
    List<Long> times =
        LongStream.range(0, 60)
            .map(
                i ->
                    i == 0 || i == 9
                        ? 1000 * START
                        : START + i * MINUTE - (i < 20 ? 0 : 1_000_000 * MINUTE))
            .boxed()
            .toList();
    WindowStatistic<Long, Long> count =
        Watermarks.movingSummary(
                Window.eventTime(ofMinutes(5), (Long time) -> Instant.ofEpochMilli(time)))
            .map(Summary::count);

    try (var pipeline =
        new Pipeline<>(
            KafkaWatermarks.perKey(
                Pipeline.STORE, count, Serdes.String(), Serdes.Long(), Pipeline.FORGETFUL),
            Serdes.Long())) {
      List<Long> results = new ArrayList<>();
      for (long time : times) {
        results.add(pipeline.next("a", time));
        pipeline.next("b", START);
      }

      assertThat(results)
          .isEqualTo(Flux.fromIterable(times).transform(count).collectList().block())
          .endsWith(5L);
    }
  }

  private static FixedKeyProcessorSupplier<String, Long, Long> counts(Window<Object> window) {
    return KafkaWatermarks.perKey(
        Pipeline.STORE,
        Watermarks.<Long>movingSummary(window).map(Summary::count),
        Serdes.String(),
        Serdes.Long(),
        Pipeline.FORGETFUL.idle(ofHours(1)));
  }
}
