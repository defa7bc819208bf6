package io.github.watermarks.quickstart;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;

class QuickstartTest {

  @Test
  void theTableShowsTheWindowAndMarksNewHighs() {
    assertThat(Quickstart.table(Flux.just(2.0, 6.0, 4.0)).collectList().block())
        .containsExactly(
            "   value     high      low     mean    stdev",
            "     2.0      2.0      2.0      2.0      0.0  <- new high",
            "     6.0      6.0      2.0      4.0      2.8  <- new high",
            "     4.0      6.0      2.0      4.0      2.0");
  }

  @Test
  void theLivePeakFallsAndThenEnds() {
    StepVerifier.withVirtualTime(
            () -> Quickstart.livePeak(Flux.just(9.0, 5.0).delayElements(ofMillis(250))))
        .thenAwait(ofSeconds(2))
        .expectNext("  0.25 s      9.0", "  1.25 s      5.0", "  1.50 s  no data")
        .verifyComplete();
  }
}
