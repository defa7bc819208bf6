package io.github.watermarks.oracle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import reactor.core.publisher.Flux;

/** The accuracy promise at its edges: windows of 1,000, and input that makes errors add up. */
class AccuracyTest {

  private static final int SIZE = 1000;

  static Stream<Arguments> hardSeries() {
    Random random = new Random(3);
    return Stream.of(
        series("an outlier as the pivot", i -> i % SIZE == 0 ? 0 : 1e6 + 0.1),
        series(
            "terms just below the sum's ulp",
            i -> i % SIZE == 0 ? 1 : i % SIZE == SIZE - 1 ? -1 : 1.1e-16),
        series("squares just below the sum's ulp", i -> i % SIZE == 0 ? 1 : 1.05e-8),
        series("neighbouring doubles", i -> random.nextBoolean() ? 1e17 : Math.nextUp(1e17)),
        series("a small spread on a high level", i -> 1e12 + random.nextGaussian() / 100),
        series("the largest magnitude", i -> random.nextBoolean() ? 1e150 : -1e150),
        series("the smallest magnitude", i -> random.nextInt(4) * 1e-150),
        series(
            "every magnitude",
            i -> (random.nextBoolean() ? 1 : -1) * Math.pow(10, random.nextInt(301) - 150)),
        series("a constant after a spike", i -> i == 5 ? 1e150 : 0.1));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("hardSeries")
  void staysWithinThePromise(String name, List<Double> values) {
    var summaries = new Driver<Double, Summary>(Watermarks.movingSummary(SIZE));
    var squares = new Driver<Double, Double>(Watermarks.movingSumOfSquares(SIZE));
    for (int end = 1; end <= values.size(); end++) {
      Summary summary = summaries.next(values.get(end - 1));
      double sumOfSquares = squares.next(values.get(end - 1));
      if (end % 331 == 0 || end % SIZE < 2) {
        List<Double> window = values.subList(Math.max(0, end - SIZE), end);
        Exact.assertSummary(summary, window);
        Exact.assertSumOfSquares(sumOfSquares, window);
      }
    }
  }

  @Test
  void anEndlessWindowStaysAccurateAfterAnOddFirstValue() {
    List<Double> values =
        IntStream.range(0, 100_000).mapToObj(i -> i == 0 ? 0 : 1e6 + 0.1).toList();
    Summary summary =
        Flux.fromIterable(values).transform(Watermarks.movingSummary(Window.all())).blockLast();
    Exact.assertSummary(summary, values);
  }

  @Test
  void anOverflowSpoilsOnlyTheFiguresThatDoNotFit() {
    var driver = new Driver<Double, Summary>(Watermarks.movingSummary(2));
    driver.next(1.5e308);
    Summary sumOverflows = driver.next(1.7e308);
    assertThat(sumOverflows.sum()).isEqualTo(Double.POSITIVE_INFINITY);
    assertThat(sumOverflows.mean()).isCloseTo(1.6e308, withinPercentage(1e-12));
    assertThat(sumOverflows.midrange()).isCloseTo(1.6e308, withinPercentage(1e-12));

    Summary spreadOverflows = driver.next(-1.7e308);
    assertThat(spreadOverflows.mean()).isZero();
    assertThat(spreadOverflows.variance()).isEqualTo(Double.POSITIVE_INFINITY);

    driver.next(1.0);
    Exact.assertSummary(driver.next(2.0), List.of(1.0, 2.0));
  }

  @Test
  void aQuantileInterpolatesAcrossTheWholeRangeOfDoubles() {
    var driver = new Driver<Double, Double>(Watermarks.movingQuantile(Window.all(), 0.5));
    driver.next(-Double.MAX_VALUE);
    assertThat(driver.next(Double.MAX_VALUE)).isZero();
  }

  private static Arguments series(String name, IntToDoubleFunction shape) {
    return arguments(name, IntStream.range(0, 3 * SIZE + 2).mapToDouble(shape).boxed().toList());
  }
}
