package io.github.watermarks.breakouts;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real broker, and instances in JVMs of their own with exactly_once_v2. */
class FailoverTest {

  @Test
  void noResultIsLostOrRepeatedWhenAnInstanceDiesAndAnotherJoins(@TempDir Path folder)
      throws Exception {
    try (LocalBroker broker = new LocalBroker(folder.resolve("broker"));
        Run run = new Run(broker.address(), folder)) {
      run.start("A");
      run.start("B");
      assertThat(run.streamUntilShared()).containsOnlyKeys("A", "B");
      run.kill("A");
      assertThat(run.streamUntilShared()).containsOnlyKeys("B");
      run.start("C");
      assertThat(run.streamUntilShared()).containsOnlyKeys("B", "C");

      assertThat(run.differences()).isEmpty();
      assertThat(run.resultCount()).isGreaterThan(Market.SYMBOLS);
    }
  }

  @Test
  void theCheckNoticesAResultThatIsRepeatedOrLost() {
    Ledger expected = new Ledger();
    Ledger received = new Ledger();
    List.of("right", "repeated", "lost").forEach(symbol -> expected.add("sums", symbol, 1));
    List.of("right", "repeated", "repeated").forEach(symbol -> received.add("sums", symbol, 1));

    assertThat(received.differencesFrom(expected))
        .containsExactlyInAnyOrder("repeated in sums", "lost in sums");
  }
}
