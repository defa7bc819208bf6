package io.github.watermarks.breakouts;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real broker, and instances in JVMs of their own. */
class FailoverTest {

  @Test
  void exactlyOnceLosesAndRepeatsNothing(@TempDir Path folder) throws Exception {
    try (LocalBroker broker = new LocalBroker(folder.resolve("broker"));
        Run run = new Run(broker.address(), folder)) {
      killOneAndBringItBack(run, "processing.guarantee=exactly_once_v2");

      assertThat(run.differences()).isEmpty();
      assertThat(run.alarmCount()).isGreaterThan(Market.SYMBOLS);
    }
  }

  @Test
  void atLeastOnceLosesNoAlarm(@TempDir Path folder) throws Exception {
    try (LocalBroker broker = new LocalBroker(folder.resolve("broker"));
        Run run = new Run(broker.address(), folder)) {
      killOneAndBringItBack(run, "processing.guarantee=at_least_once");

      assertThat(run.missingAlarms()).isEmpty();
      assertThat(run.alarmCount()).isGreaterThan(Market.SYMBOLS);
    }
  }

  /** B's standbys take over, and then give some tasks back. */
  private static void killOneAndBringItBack(Run run, String guarantee) throws Exception {
    String[] settings = {guarantee, "num.standby.replicas=1"};
    run.start("A", settings);
    run.start("B", settings);
    assertThat(run.streamUntilShared()).containsOnlyKeys("A", "B");
    run.kill("A");
    assertThat(run.streamUntilShared()).containsOnlyKeys("B");
    run.start("A", settings);
    assertThat(run.streamUntilShared()).containsOnlyKeys("A", "B");
  }

  @Test
  void theCheckNoticesAResultThatIsRepeatedOrLost() {
    Ledger expected = new Ledger();
    Ledger received = new Ledger();
    List.of("right", "repeated", "lost").forEach(symbol -> expected.add("sums", symbol, 1));
    List.of("right", "repeated", "repeated").forEach(symbol -> received.add("sums", symbol, 1));

    assertThat(received.differencesFrom(expected))
        .containsExactlyInAnyOrder("repeated in sums", "lost in sums");
    assertThat(received.missing(expected, "sums")).containsExactly("lost in sums");
  }
}
