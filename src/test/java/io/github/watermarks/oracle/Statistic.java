package io.github.watermarks.oracle;

import static org.assertj.core.api.Assertions.assertThat;

import io.github.watermarks.MinMax;
import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** A statistic of the matrix: how it is made, and how its result for a window is checked. */
record Statistic<R>(
    String name,
    Function<Window<? super Double>, WindowStatistic<Double, R>> over,
    BiConsumer<R, List<Double>> check) {

  /** A new statistic joins the matrix here. */
  static List<Statistic<?>> all() {
    return List.of(
        extreme("max", Watermarks::<Double>max, Ranking.HIGH),
        extreme("min", Watermarks::<Double>min, Ranking.LOW),
        extreme("max by", w -> Watermarks.max(w, Ranking.coarse()), Ranking.COARSE_HIGH),
        extreme("min by", w -> Watermarks.min(w, Ranking.coarse()), Ranking.COARSE_LOW),
        both("minMax", Watermarks::<Double>minMax, Ranking.LOW, Ranking.HIGH),
        both(
            "minMax by",
            w -> Watermarks.minMax(w, Ranking.coarse()),
            Ranking.COARSE_LOW,
            Ranking.COARSE_HIGH),
        new Statistic<Summary>("summary", Watermarks::movingSummary, Exact::assertSummary),
        new Statistic<Double>("squares", Watermarks::movingSumOfSquares, Exact::assertSumOfSquares),
        quantile(0),
        quantile(0.5),
        quantile(0.93),
        quantile(1));
  }

  /** Checks a result, which is null if there was none. */
  void verify(R actual, Oracle oracle) {
    List<Double> contents = oracle.contents();
    try {
      if (contents.isEmpty()) {
        assertThat(actual).isNull();
      } else {
        assertThat(actual).isNotNull();
        check.accept(actual, contents);
      }
    } catch (AssertionError mismatch) {
      throw new AssertionError(name + " of " + oracle + mismatch.getMessage(), mismatch);
    }
  }

  @Override
  public String toString() {
    return name;
  }

  private static Statistic<Double> extreme(
      String name,
      Function<Window<? super Double>, WindowStatistic<Double, Double>> over,
      Ranking ranking) {
    return new Statistic<>(
        name,
        over,
        (actual, contents) -> assertThat(actual).isEqualTo((Object) ranking.best(contents)));
  }

  private static Statistic<MinMax<Double>> both(
      String name,
      Function<Window<? super Double>, WindowStatistic<Double, MinMax<Double>>> over,
      Ranking low,
      Ranking high) {
    return new Statistic<>(
        name,
        over,
        (actual, contents) ->
            assertThat(actual).isEqualTo(new MinMax<>(low.best(contents), high.best(contents))));
  }

  private static Statistic<Double> quantile(double q) {
    return new Statistic<>(
        "quantile " + q,
        w -> Watermarks.movingQuantile(w, q),
        (actual, contents) -> Exact.assertQuantile(actual, q, contents));
  }
}
