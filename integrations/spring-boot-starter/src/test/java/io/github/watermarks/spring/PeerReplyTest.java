package io.github.watermarks.spring;

import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.github.watermarks.Distribution;
import io.github.watermarks.spring.internal.fleet.PeerReply;
import io.github.watermarks.spring.internal.fleet.ReplyFormat;
import io.github.watermarks.spring.internal.series.SeriesId;
import io.github.watermarks.spring.internal.series.SeriesTable;
import io.github.watermarks.spring.internal.series.WindowFigures;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PeerReplyTest {

  private static final Duration MINUTE = ofMinutes(1);
  private static final SeriesId JOB = new SeriesId(List.of("job", "kind", "a"));

  @Test
  void theRatesAndErrorsOfTwoInstancesAddUp() {
    SeriesTable own = table(0, 0, 1);

    own.addAll(ReplyFormat.read(bytes(List.of(MINUTE), table(30, 0.25, 1))).series());
    own.addAll(table(60, 0.5, 0));

    assertThat(own.rows().get(JOB).get(MINUTE))
        .isEqualTo(new WindowFigures(Distribution.of(0.01, 0, 30, 60), 0.75, 2, 0));
  }

  @Test
  void zerosAreSound() {
    SeriesTable zeros = table(0, 0, 0);

    assertThat(ReplyFormat.read(bytes(List.of(MINUTE), zeros)).series().rows())
        .isEqualTo(zeros.rows());
  }

  @ParameterizedTest
  @CsvSource({
    "-1, 1, 0",
    "NaN, 1, 0",
    "1e14, 1, 0",
    "1, -1, 0",
    "1, Infinity, 0",
    "1, 1, -1",
    "1, 1, 2"
  })
  void figuresThatNoInstanceCouldHaveAreRefused(double millis, double perSecond, long errors) {
    assertRefused(bytes(List.of(MINUTE), table(millis, perSecond, errors)));
  }

  @Test
  void aWindowThatWouldCountTwiceIsRefused() {
    assertRefused(bytes(List.of(MINUTE, MINUTE), table(1, 1, 0)));
  }

  private static void assertRefused(byte[] reply) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> ReplyFormat.read(reply))
        .withMessageContaining("no instance could have");
  }

  private static byte[] bytes(List<Duration> windows, SeriesTable table) {
    return ReplyFormat.write(new PeerReply(new UUID(1, 2), "a", windows, table));
  }

  /** One series with one latency. */
  private static SeriesTable table(double millis, double perSecond, long errors) {
    SeriesTable table = new SeriesTable();
    table.add(JOB, MINUTE, new WindowFigures(Distribution.of(0.01, millis), perSecond, errors, 0));
    return table;
  }
}
