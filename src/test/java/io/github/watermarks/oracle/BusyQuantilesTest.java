package io.github.watermarks.oracle;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.TestClock;
import io.github.watermarks.Tracker;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A busy tracker counts buckets in its stripes, and has to end up with a quiet one's counts. */
class BusyQuantilesTest {

  private static final List<Double> QS =
      IntStream.rangeClosed(0, 200).mapToObj(i -> i / 200.0).toList();

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.01, 0.0001})
  void bucketsNearAndFarAreEachCountedOnce(double error) {
    TestClock clock = new TestClock();
    WindowStatistic<Double, Map<Double, Double>> quantiles =
        Watermarks.approximateQuantiles(
            Window.time(ofSeconds(3), clock).resolution(ofSeconds(1)), QS, error);
    Tracker<Double, Map<Double, Double>> busy = Tracker.of(quantiles);
    Tracker<Double, Map<Double, Double>> quiet = Tracker.of(quantiles);
    Random random = new Random(29);

    for (int run = 0; run < 40; run++) {
      double level = Math.scalb(run % 3 == 0 ? -1.0 : 1.0, random.nextInt(-40, 40));
      double spread = Math.scalb(1.0, random.nextInt(-8, 6));
      for (int i = random.nextInt(6_000); i >= 0; i--) {
        double number = i % 50 == run ? 0 : level * Math.exp(spread * random.nextGaussian());
        busy.store(number);
        quiet.store(number);
        if (i % 32 == 0) {
          // Frequent readings keep a window from opening stripes.
          assertThat(quiet.value()).isPresent();
        }
      }
      assertThat(busy.value()).isEqualTo(quiet.value());
      clock.advance(ofSeconds(random.nextInt(4) / 3));
    }
  }
}
