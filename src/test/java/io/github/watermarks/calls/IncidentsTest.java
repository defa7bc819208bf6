package io.github.watermarks.calls;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.Locale;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import reactor.core.publisher.Mono;

/**
 * Each incident lasts two minutes, after a healthy one. The table in docs/calls.md comes from here.
 */
class IncidentsTest {
  private final Traffic traffic = new Traffic();

  @Test
  void aHedgeCutsTheTailForFewMoreAttempts() throws IOException {
    Supplier<Mono<Long>> stalling =
        () -> traffic.random.nextDouble() < 0.02 ? traffic.after(1000) : traffic.healthy();
    traffic.run(60, traffic.hedge::apply, stalling);

    Traffic.Run plain = traffic.run(120, call -> call, stalling);
    traffic.run(10, traffic.hedge::apply, stalling);
    Traffic.Run hedged = traffic.run(120, traffic.hedge::apply, stalling);

    assertThat(plain.p99()).isEqualTo(1000);
    assertThat(hedged.p99()).isLessThan(28.5);
    assertThat(hedged.extraAttempts()).isLessThan(0.055);
    assertThat(page())
        .contains(
            String.format(
                Locale.ROOT,
                "from 1,000 ms to %.0f ms, for %.1f%% more attempts",
                hedged.p99(),
                100 * hedged.extraAttempts()));
  }

  @ParameterizedTest
  @EnumSource
  void attemptsAndTheTimeoutStayWithinBoundsAndAreBackOneSpanLater(Incident incident)
      throws IOException {
    traffic.run(60, traffic::healthy);
    Duration usualTimeout = traffic.timeout.timeout();
    Duration usualDelay = traffic.hedge.delay().orElseThrow();

    Traffic.Run during = traffic.run(120, () -> incident.answer(traffic));
    assertThat(during.attempts - during.calls).isLessThanOrEqualTo(during.calls / 10 + 10);
    Traffic.Run after = traffic.run(60, traffic::healthy);

    assertThat(during.timeouts)
        .allMatch(each -> each.compareTo(Traffic.MIN) >= 0 && each.compareTo(Traffic.MAX) <= 0);
    assertThat(after.errors).isEmpty();
    assertThat(traffic.timeout.timeout().toNanos())
        .isCloseTo(usualTimeout.toNanos(), withinPercentage(25));
    assertThat(traffic.hedge.delay().orElseThrow().toNanos())
        .isCloseTo(usualDelay.toNanos(), withinPercentage(25));
    traffic.clock.advance(ofSeconds(1));
    assertThat(traffic.clock.pending()).isZero();
    assertThat(page())
        .contains(
            String.format(
                Locale.ROOT,
                "| %s | %.1f%% | %,d | %.1f%% | %d | %d |",
                incident.words,
                100 * during.extraAttempts(),
                Collections.max(during.timeouts).toMillis(),
                100.0 * during.timedOut() / during.calls,
                during.mostOpen,
                traffic.timeout.timeout().toMillis()));
  }

  @Test
  void theTimeoutFollowsALatencyThatHasReallyRisen() {
    traffic.run(60, traffic::healthy);

    Traffic.Run rising = traffic.run(15, () -> traffic.after(300));
    Traffic.Run settled = traffic.run(15, () -> traffic.after(300));

    assertThat(rising.errors).isNotEmpty().allMatch(TimeoutException.class::isInstance);
    assertThat(settled.errors).isEmpty();
  }

  private static String page() throws IOException {
    return Files.readString(Path.of("docs/calls.md"));
  }
}
