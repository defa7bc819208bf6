package io.github.watermarks;

import static java.lang.Double.NEGATIVE_INFINITY;
import static java.lang.Double.NaN;
import static java.lang.Double.POSITIVE_INFINITY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.Function;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;

class SummaryMergeTest {

  @Property(tries = 300, seed = "5")
  void mergingGivesTheSummaryOfBothSets(
      @ForAll @Size(min = 1, max = 40) List<@IntRange(min = -999, max = 999) Integer> left,
      @ForAll @Size(min = 1, max = 40) List<@IntRange(min = -999, max = 999) Integer> right) {
    Summary both = summary(Flux.concat(Flux.fromIterable(left), Flux.fromIterable(right)));
    Summary merged = summary(Flux.fromIterable(left)).merge(summary(Flux.fromIterable(right)));

    assertThat(merged)
        .usingRecursiveComparison()
        .ignoringFields("variance", "stdev")
        .isEqualTo(both);
    assertThat(merged.variance()).isCloseTo(both.variance(), within(1e-10 * both.variance()));
    if (Double.isFinite(merged.variance())) {
      assertThat(merged.stdev()).isEqualTo(Math.sqrt(merged.variance()));
    }
  }

  @Test
  void aSmallSpreadOnAHighLevelSurvives() {
    assertThat(summary(1e15, 1e15 + 2).merge(summary(1e15 + 4, 1e15 + 6)).variance())
        .isCloseTo(20.0 / 3, within(1e-14));
  }

  @Test
  void aConstantStaysExact() {
    Summary merged = summary(0.1, 0.1, 0.1).merge(summary(0.1, 0.1, 0.1, 0.1));
    assertThat(merged.mean()).isEqualTo(0.1);
    assertThat(merged.variance()).isZero();
  }

  @Test
  void nonFiniteNumbersMergeAsTheyWouldInOneWindow() {
    List<Double> numbers = List.of(1.0, NaN, POSITIVE_INFINITY, NEGATIVE_INFINITY, 1.7e308);
    for (double a : numbers) {
      for (double b : numbers) {
        Summary merged = summary(a).merge(summary(b));
        assertThat(merged)
            .usingRecursiveComparison()
            .withComparatorForType(Double::compare, Double.class)
            .ignoringFields("stdev")
            .isEqualTo(summary(a, b));
        assertThat(merged.stdev()).isCloseTo(summary(a, b).stdev(), within(1e293));
      }
    }
  }

  @Test
  void aSummaryOfNothingAddsNothing() {
    Summary nothing = new Summary(0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
    assertThat(nothing.merge(summary(3.0, 5.0))).isEqualTo(summary(3.0, 5.0));
    assertThat(summary(3.0, 5.0).merge(nothing)).isEqualTo(summary(3.0, 5.0));
  }

  @Test
  void theMergedWindowIsTheCount() {
    Summary partial = Flux.just(1, 2).transform(Watermarks.movingSummary(50)).blockLast();
    assertThat(partial.merge(partial).window()).isEqualTo(4);
  }

  private static Summary summary(Double... numbers) {
    return summary(Flux.just(numbers));
  }

  private static <T extends Number> Summary summary(Flux<T> numbers) {
    return numbers.transform(Watermarks.<T>movingSummary(Window.all())).blockLast();
  }

  @Test
  void aDeviationThatFitsIsGivenThoughTheVarianceDoesNot() {
    Function<List<Double>, Summary> of =
        numbers ->
            Flux.fromIterable(numbers)
                .transform(Watermarks.movingSummary(Window.all()))
                .blockLast();
    Summary whole = of.apply(List.of(1e308, -1e308, 1e308, -1e308));
    Summary halves = of.apply(List.of(1e308, 1e308)).merge(of.apply(List.of(-1e308, -1e308)));
    Summary mixed = of.apply(List.of(1e308, -1e308, 1e308)).merge(of.apply(List.of(-1e308)));

    for (Summary summary : List.of(whole, halves, mixed)) {
      assertThat(summary.variance()).isInfinite();
      assertThat(summary.stdev()).isCloseTo(1e308 * Math.sqrt(4.0 / 3), within(1e294));
      assertThat(summary.populationStdev()).isCloseTo(1e308, within(1e294));
    }
  }
}
