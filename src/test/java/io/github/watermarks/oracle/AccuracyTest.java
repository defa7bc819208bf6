package io.github.watermarks.oracle;

import static java.math.MathContext.DECIMAL128;
import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofNanos;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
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

  @ParameterizedTest
  @CsvSource({"0.29, 29", "0.55, 55", "0.07, 7", "0.57, 57"})
  void aRankThatIsWholeAsDecimalsGivesThatVeryNumber(double q, double expected) {
    Flux<Double> numbers =
        Flux.range(0, 101)
            .map(
                i ->
                    i > expected
                        ? Double.POSITIVE_INFINITY
                        : i < expected ? Double.NEGATIVE_INFINITY : i);

    assertThat(numbers.transform(Watermarks.movingQuantile(Window.all(), q)).blockLast())
        .isEqualTo(expected);
  }

  @Test
  void finiteNumbersGiveNoNanInAnyOrderOrWindow() {
    List<Window<Object>> windows =
        List.of(
            Window.count(3),
            Window.all(),
            Window.time(ofDays(1)),
            Window.time(ofDays(1)).resolution(ofHours(1)));
    for (Window<Object> window : windows) {
      for (int odd = 0; odd < 3; odd++) {
        List<Double> numbers = new ArrayList<>(List.of(1e308, 1e308));
        numbers.add(odd, -1e308);

        Summary summary =
            Flux.fromIterable(numbers).transform(Watermarks.movingSummary(window)).blockLast();

        assertThat(summary.sum()).isEqualTo(1e308);
        assertThat(summary.mean()).isCloseTo(1e308 / 3, withinPercentage(1e-12));
        assertThat(summary.variance()).isEqualTo(Double.POSITIVE_INFINITY);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.0001, 0.003, 0.01, 0.1})
  void approximateQuantilesHoldForEveryMagnitudeInOneWindow(double error) {
    Random random = new Random(4);
    List<Double> values =
        Stream.generate(
                () ->
                    (random.nextBoolean() ? 1 : -1) * Math.pow(10, 600 * random.nextDouble() - 300))
            .limit(2000)
            .toList();
    List<Double> qs = IntStream.rangeClosed(0, 100).mapToObj(i -> i / 100.0).toList();

    Map<Double, Double> quantiles =
        Flux.fromIterable(values)
            .transform(Watermarks.approximateQuantiles(Window.all(), qs, error))
            .blockLast();

    qs.forEach(q -> Exact.assertApproximate(quantiles.get(q), q, error, values));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.001, 0.3, 1})
  void theRecursiveMeanStaysWithinItsPromise(double alpha) {
    var driver = new Driver<Double, Double>(Watermarks.ewma(alpha));
    BigDecimal share = new BigDecimal(alpha);
    BigDecimal exact = null;

    for (double x : new Random(6).doubles(5000, -1000, 1000).toArray()) {
      BigDecimal number = new BigDecimal(x);
      exact =
          exact == null ? number : exact.add(number.subtract(exact).multiply(share), DECIMAL128);
      assertThat(driver.next(x)).isCloseTo(exact.doubleValue(), within(1e-15 / alpha * 1000));
    }
  }

  @Test
  void aGapOfManyHalfLivesLeavesTheNewestNumber() {
    Window<Long> century =
        Window.<Long>eventTime(ofDays(36_500), Instant::ofEpochSecond).maxAhead(ofDays(36_500));

    assertThat(
            Flux.just(1L, 3_000_000_000L, 2L)
                .transform(Watermarks.ewma(century, ofNanos(1)))
                .collectList()
                .block())
        .containsExactly(1.0, 3e9, 3e9);
  }

  @Test
  void thePopulationFiguresDivideByTheCount() {
    Summary summary =
        Flux.just(2, 4, 4, 4, 5, 5, 7, 9).transform(Watermarks.movingSummary(8)).blockLast();

    assertThat(summary.populationVariance()).isCloseTo(4, within(1e-14));
    assertThat(summary.populationStdev()).isCloseTo(2, within(1e-14));
  }

  /** On either side of the largest window that the special paths for counts take. */
  @ParameterizedTest
  @ValueSource(ints = {1 << 17, (1 << 17) + 1})
  void aVeryLargeCountWindowEndsWhereItShould(int size) {
    Flux<Integer> falling = Flux.range(0, 300_000).map(i -> 299_999 - i);

    assertThat(falling.transform(Watermarks.countMode(size)).blockLast()).isEqualTo(size - 1);
    assertThat(falling.transform(Watermarks.movingSummary(size)).blockLast().sum())
        .isEqualTo(size * (size - 1.0) / 2);
  }

  private static Arguments series(String name, IntToDoubleFunction shape) {
    return arguments(name, IntStream.range(0, 3 * SIZE + 2).mapToDouble(shape).boxed().toList());
  }
}
