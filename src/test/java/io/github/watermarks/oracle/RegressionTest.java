package io.github.watermarks.oracle;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.github.watermarks.Regression;
import io.github.watermarks.Tracker;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;
import reactor.test.scheduler.VirtualTimeScheduler;

class RegressionTest {
  /** The data set Norris of NIST's Statistical Reference Datasets: y and then x, 36 times. */
  private static final double[] NORRIS = {
    0.1, 0.2, 338.8, 337.4, 118.1, 118.2, 888.0, 884.6, 9.2, 10.1, 228.1, 226.5, 668.5, 666.3,
    998.5, 996.3, 449.1, 448.6, 778.9, 777.0, 559.2, 558.2, 0.3, 0.4, 0.1, 0.6, 778.1, 775.5, 668.8,
    666.9, 339.3, 338.0, 448.9, 447.5, 10.8, 11.6, 557.7, 556.0, 228.3, 228.1, 998.0, 995.8, 888.8,
    887.6, 119.6, 120.2, 0.3, 0.3, 0.6, 0.3, 557.6, 556.8, 339.3, 339.1, 888.0, 887.2, 998.5, 999.0,
    778.9, 779.0, 10.2, 11.1, 117.6, 118.3, 228.9, 229.2, 668.4, 669.1, 449.2, 448.9, 0.2, 0.5
  };

  private record Point(double x, double y) {}

  @Test
  void itGivesNistsCertifiedValuesEvenAfterAHugePairHasLeft() {
    Flux<Point> norris = Flux.range(0, 36).map(i -> new Point(NORRIS[2 * i + 1], NORRIS[2 * i]));

    Regression line = last(norris.startWith(new Point(1e13, -1e13)), Window.count(36));

    assertThat(line.intercept()).isCloseTo(-0.262323073774029, withinPercentage(1e-10));
    assertThat(line.slope()).isCloseTo(1.00211681802045, withinPercentage(1e-12));
    assertThat(Math.pow(line.correlation(), 2))
        .isCloseTo(0.999993745883712, withinPercentage(1e-12));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-3, 1})
  void anOffsetOfEpochSecondsCostsNoDigits(double noise) {
    Random random = new Random(3);
    List<Point> points =
        IntStream.range(0, 5000)
            .mapToObj(
                i -> new Point(1.8e9 + i / 1000.0, 1e9 + 0.3 + noise * (i + random.nextGaussian())))
            .toList();

    for (int size : new int[] {3, 1000, 5000}) {
      List<Point> held = points.subList(5000 - size, 5000);
      ExactLine.assertLine(
          last(Flux.fromIterable(points), size == 5000 ? Window.all() : Window.count(size)),
          held.stream().map(Point::x).toList(),
          held.stream().map(Point::y).toList(),
          1);
    }
  }

  @Test
  void skipNaNSkipsAPairWithANaNInEither() {
    Flux<Point> points =
        Flux.just(
            new Point(0, 1), new Point(Double.NaN, 5), new Point(5, Double.NaN), new Point(1, 3));

    assertThat(last(points, Window.all().skipNaN()))
        .extracting(Regression::count, Regression::slope)
        .containsExactly(2L, 2.0);
  }

  private static Regression last(Flux<Point> points, Window<Object> window) {
    return points.transform(Watermarks.movingRegression(window, Point::x, Point::y)).blockLast();
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.MIN_VALUE, 1e-300, 1e-170, 1, 1e160, 4e307})
  void finiteNumbersOfAnyMagnitudeGiveTheirLine(double size) {
    Window<Object> sliced =
        Window.time(ofSeconds(9), VirtualTimeScheduler.create()).resolution(ofSeconds(1));
    for (Window<Object> window : List.of(Window.count(9), Window.all(), sliced)) {
      WindowStatistic<Double, Regression> line =
          Watermarks.movingRegression(window, x -> x, x -> -x);
      Tracker<Double, Regression> first = Tracker.of(line);
      List.of(-4 * size, 0.0, 2 * size).forEach(first::store);
      Tracker<Double, Regression> restored = Tracker.of(line);
      restored.restore(first.snapshot());
      restored.store(4 * size);
      Regression got = restored.value().orElseThrow();
      assertThat(got.slope()).isCloseTo(-1, within(1e-14));
      assertThat(got.correlation()).isCloseTo(-1, within(1e-14));
      assertThat(got.intercept()).isCloseTo(0, within(size * 1e-14));
      assertThat(got.covariance()).isNotNaN().isNotPositive();
    }
  }

  @Test
  void aTrendOfHugeNumbersIsExact() {
    Regression trend =
        Flux.just(1e160, 2e160, 4e160)
            .transform(Watermarks.<Double>trend(Window.all()))
            .blockLast();

    assertThat(trend.slope()).isCloseTo(1.5e160, within(1e146));
    assertThat(trend.intercept()).isCloseTo(23e160 / 6, within(1e146));
  }
}
