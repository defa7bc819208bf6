package io.github.watermarks.docs;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.HighWaterMark;
import io.github.watermarks.Summary;
import io.github.watermarks.Tracker;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.test.StepVerifier;
import reactor.test.scheduler.VirtualTimeScheduler;

class TrackersPageTest {

  @Test
  void aHighWaterMark() {
    List<Long> alerts = new ArrayList<>();
    HighWaterMark<Long> peak = HighWaterMark.of(Window.time(Duration.ofMinutes(1)));
    peak.newHigh().subscribe(alerts::add);
    peak.store(42L); // from any thread
    Optional<Long> now = peak.value(); // empty once a minute has passed

    assertThat(alerts).containsExactly(42L);
    assertThat(now).contains(42L);
  }

  @Test
  void aTracker() {
    Tracker<Long, Summary> latency =
        Tracker.of(Watermarks.movingSummary(Window.time(Duration.ofMinutes(1))));
    latency.store(12L);
    latency.store(20L);
    Optional<Double> mean = latency.value().map(Summary::mean);

    assertThat(mean).contains(16.0);
  }

  @Test
  void aLiveFlowInVirtualTime() {
    StepVerifier.withVirtualTime(
            () ->
                Flux.just(9, 5)
                    .delayElements(Duration.ofSeconds(1))
                    .concatWith(Flux.never())
                    .transform(Watermarks.timeWindowHighWaterMark(Duration.ofSeconds(10))))
        .thenAwait(Duration.ofSeconds(1))
        .expectNext(Optional.of(9))
        .expectNoEvent(Duration.ofSeconds(10))
        .expectNext(Optional.of(5))
        .expectNoEvent(Duration.ofSeconds(1))
        .expectNext(Optional.empty())
        .thenCancel()
        .verify();
  }

  @Test
  void aTrackerInVirtualTime() {
    VirtualTimeScheduler clock = VirtualTimeScheduler.create();
    HighWaterMark<Integer> mark = HighWaterMark.of(Window.time(Duration.ofMinutes(1), clock));
    mark.store(7);
    clock.advanceTimeBy(Duration.ofMinutes(1));
    assertThat(mark.value()).isEmpty();
  }
}
