package io.github.watermarks.calls;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.Distribution;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class LastLatenciesTest {
  @Test
  void givesNothingUntilThereAreEnoughAndThenOnlyTheLast() {
    LastLatencies last = new LastLatencies(3);
    LongStream.of(900, 10).forEach(last::add);
    assertThat(last.read(0.01)).isEmpty();

    LongStream.of(20, 30).forEach(last::add);

    assertThat(last.read(0.01)).contains(Distribution.of(0.01, 10, 20, 30));
  }

  @Test
  void waitsForMoreThanItKeeps() {
    LastLatencies last = new LastLatencies(20_000);
    LongStream.range(1, 20_000).forEach(last::add);
    assertThat(last.read(0.01)).isEmpty();

    last.add(20_000);

    assertThat(last.read(0.01).orElseThrow().min()).isEqualTo(10_001);
  }
}
