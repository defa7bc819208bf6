package io.github.watermarks.calls;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class IncidentsTest {

  @Test
  void slowAnswersOfAHealthyServerAreSpared() {
    assertThat(adaptive(Incident.MISSES_ITS_CACHE).errors).hasSizeLessThan(10);
  }

  @Test
  void oneHungPodRaisesNeitherGuard() {
    Traffic traffic = new Traffic(Incident.HAS_ONE_HUNG_POD, Traffic.Guard.ADAPTIVE);
    Traffic.Run run = traffic.incident();

    assertThat(run.failed()).isLessThan(0.15);
    assertThat(run.mostOpen).isLessThan(30);
    assertThat(traffic.hedge.delay().orElseThrow()).isLessThan(ofMillis(20));
  }

  @Test
  void aHangIsCutShortHoweverLongItLasts() {
    Traffic.Run run = adaptive(Incident.HANGS);

    assertThat(run.mostOpen).isLessThan(50);
    assertThat(run.errors).hasSize(run.calls).hasOnlyElementsOfType(TimeoutException.class);
  }

  @Test
  void hedgesThatNeverWinLeaveABusyServerAlone() {
    Traffic.Run run = adaptive(Incident.IS_BUSY);

    assertThat(run.quantile(0.5))
        .isLessThan(
            1.5 * new Traffic(Incident.IS_BUSY, Traffic.Guard.NONE).incident().quantile(0.5));
    assertThat(run.extraAttempts()).isLessThan(0.015);
  }

  @Test
  void littleTrafficKeepsWhatItHasLearnt() {
    assertThat(adaptive(Incident.GETS_LITTLE_TRAFFIC).timeouts)
        .allMatch(timeout -> timeout.toMillis() < 100);
  }

  @Test
  void aHedgeCutsTheTailForFewMoreAttempts() {
    Traffic.Run run = adaptive(Incident.STALLS_NOW_AND_THEN);

    assertThat(run.quantile(0.99)).isLessThan(35);
    assertThat(run.extraAttempts()).isLessThan(0.07);
  }

  @Test
  void theTimeoutFollowsALatencyThatHasReallyRisen() {
    Traffic traffic = new Traffic(Incident.TAKES_A_SECOND, Traffic.Guard.ADAPTIVE);
    traffic.run(60, false);

    assertThat(traffic.run(2, true).errors).isNotEmpty();
    assertThat(traffic.run(60, true).errors).isEmpty();
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "GETS_LITTLE_TRAFFIC")
  void attemptsAndTheTimeoutStayWithinBoundsAndAreBackSoonAfter(Incident incident) {
    Traffic traffic = new Traffic(incident, Traffic.Guard.ADAPTIVE);
    traffic.run(60, false);
    Duration usual = traffic.timeout.timeout();

    Traffic.Run during = traffic.run(60, true);
    assertThat(during.attempts - during.calls).isLessThanOrEqualTo(during.calls / 10 + 10);
    assertThat(traffic.run(65, false).errors).hasSizeLessThan(3);

    assertThat(during.timeouts)
        .allMatch(each -> each.compareTo(Traffic.MIN) >= 0 && each.compareTo(Traffic.MAX) <= 0);
    assertThat(traffic.timeout.timeout()).isLessThan(usual.multipliedBy(3));
  }

  private static Traffic.Run adaptive(Incident incident) {
    return new Traffic(incident, Traffic.Guard.ADAPTIVE).incident();
  }
}
