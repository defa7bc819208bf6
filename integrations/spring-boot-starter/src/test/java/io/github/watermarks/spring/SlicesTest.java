package io.github.watermarks.spring;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.Summary;
import io.github.watermarks.Tracker;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.spring.internal.slices.Grid;
import io.github.watermarks.spring.internal.slices.Slices;
import io.github.watermarks.spring.internal.support.Time;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.test.scheduler.VirtualTimeScheduler;

class SlicesTest {

  /** Some of these windows have cells that do not nest. */
  @ParameterizedTest
  @ValueSource(strings = {"60,300,900", "60,62,90,3600", "1"})
  void eachWindowHoldsWhatOneOfTheLibrarysWouldAndFewSlicesAreKept(String seconds) {
    VirtualTimeScheduler clock = VirtualTimeScheduler.create();
    List<Duration> spans =
        Stream.of(seconds.split(",")).map(each -> ofSeconds(3 * Long.parseLong(each))).toList();
    Grid grid = new Grid(spans, new Time(clock));
    Slices<Double> sums = new Slices<>(grid, Double::sum);
    List<Tracker<Double, Summary>> trackers =
        spans.stream()
            .map(
                span ->
                    Tracker.<Double, Summary>of(
                        Watermarks.movingSummary(
                            Window.time(span, clock).resolution(span.dividedBy(12)))))
            .toList();
    Random random = new Random(51);

    for (int i = 0; i < 20_000; i++) {
      clock.advanceTimeBy(ofMillis(random.nextInt(500) == 0 ? 400_000 : random.nextInt(3000)));
      double value = 1 + random.nextInt(9);
      if (random.nextInt(4) > 0) {
        sums.add(grid.now(), value);
        trackers.forEach(tracker -> tracker.store(value));
      }

      for (int window = 0; window < spans.size(); window++) {
        Optional<Double> expected = trackers.get(window).value().map(Summary::sum);
        assertThat(sums.read(window, grid.now())).isEqualTo(expected);
        assertThat(sums.readAll(grid.now()).get(spans.get(window)))
            .isEqualTo(expected.orElse(null));
      }
      assertThat(sums.held(grid.now())).hasSizeLessThanOrEqualTo(13 * spans.size());
    }
  }
}
