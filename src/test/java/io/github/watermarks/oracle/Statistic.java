package io.github.watermarks.oracle;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.github.watermarks.Distribution;
import io.github.watermarks.MinMax;
import io.github.watermarks.Regression;
import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import reactor.util.function.Tuple2;
import reactor.util.function.Tuples;

/** A statistic of the matrix: how it is made, and how its result for a window is checked. */
record Statistic<R>(
    String name,
    Function<Window<? super Double>, WindowStatistic<Double, R>> over,
    Predicate<WindowKind> isFor,
    Predicate<Oracle> hasResult,
    BiConsumer<R, Oracle> check) {

  private static final List<Double> QS = List.of(0.99, 0.0, 0.25, 0.5, 1.0);
  private static final int HALF_LIFE = 3;

  /** One for any window but of levels, which depends on its contents alone. */
  Statistic(
      String name,
      Function<Window<? super Double>, WindowStatistic<Double, R>> over,
      BiConsumer<R, List<Double>> check) {
    this(
        name,
        over,
        kind -> !kind.isHolding(),
        oracle -> !oracle.entries().isEmpty(),
        (actual, oracle) -> check.accept(actual, oracle.contents()));
  }

  private Statistic<R> forKinds(Predicate<WindowKind> kinds) {
    return new Statistic<>(name, over, kinds, hasResult, check);
  }

  /** Whether its result moves with time alone, so that a live flow may lag by one refresh. */
  boolean drifts() {
    return name.equals("timeWeightedMean") || name.equals("rate");
  }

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
        new Statistic<Long>(
            "distinct",
            w -> Watermarks.<Double>distinctCount(w),
            (count, values) -> assertThat(count).isEqualTo(values.stream().distinct().count())),
        new Statistic<Summary>("summary", Watermarks::movingSummary, Exact::assertSummary),
        new Statistic<Double>("squares", Watermarks::movingSumOfSquares, Exact::assertSumOfSquares),
        top("top", w -> Watermarks.<Double>top(w, 3), 3, Comparator.naturalOrder()),
        top("top by", w -> Watermarks.<Double>top(w, 20, Ranking.coarse()), 20, Ranking.coarse()),
        new Statistic<Regression>(
            "regression",
            w -> Watermarks.<Double>movingRegression(w, x -> x, Statistic::yOf),
            kind -> !kind.isHolding(),
            oracle -> ExactLine.hasResult(oracle.contents()),
            (actual, oracle) ->
                ExactLine.assertLine(
                    actual,
                    oracle.contents(),
                    oracle.contents().stream().map(Statistic::yOf).toList(),
                    1)),
        new Statistic<Regression>(
            "trend",
            w -> Watermarks.<Double>trend(w),
            kind -> !kind.isHolding(),
            oracle -> ExactLine.hasResult(timesOf(oracle)),
            (actual, oracle) ->
                ExactLine.assertLine(
                    actual,
                    timesOf(oracle),
                    oracle.contents(),
                    oracle.kind.isTimed() ? 1000.0 / Oracle.TICK.toMillis() : 1)),
        new Statistic<List<Double>>(
                "mapped",
                w -> Watermarks.<Double>max(w).map(List::of),
                (actual, contents) ->
                    assertThat(actual).containsExactly(Ranking.HIGH.best(contents)))
            .forKinds(kind -> true),
        quantile(0),
        quantile(0.5),
        quantile(0.93),
        quantile(1),
        new Statistic<Map<Double, Double>>(
            "quantiles",
            w -> Watermarks.movingQuantiles(w, QS),
            (actual, contents) -> {
              assertThat(actual.keySet()).containsExactlyElementsOf(QS);
              actual.forEach((q, value) -> Exact.assertQuantile(value, q, contents));
            }),
        approximate(0.01),
        approximate(0.0001),
        new Statistic<Distribution>(
            "distribution", w -> Watermarks.movingDistribution(w, 0.01), Exact::assertDistribution),
        new Statistic<Map<Boolean, Double>>(
                "each",
                w ->
                    Watermarks.each(
                        List.of(true, false),
                        high -> high ? Watermarks.<Double>max(w) : Watermarks.<Double>min(w)),
                (actual, contents) ->
                    assertThat(actual)
                        .containsExactly(
                            entry(true, Ranking.HIGH.best(contents)),
                            entry(false, Ranking.LOW.best(contents))))
            .forKinds(kind -> true),
        new Statistic<Double>(
            "rate",
            w -> Watermarks.<Double>rate(w, x -> x),
            kind -> kind.isTimed() && !kind.isHolding(),
            oracle -> !oracle.entries().isEmpty(),
            (actual, oracle) ->
                Exact.assertRate(actual, oracle.contents(), oracle.coveredSeconds())),
        new Statistic<Double>(
                "ewma by alpha", w -> Watermarks.ewma(w, 0.25), Exact::assertRecursiveMean)
            .forKinds(kind -> kind == WindowKind.ALL),
        new Statistic<Double>(
            "reduce",
            w -> Watermarks.<Double>movingReduce(w, (older, newer) -> older),
            (actual, contents) -> assertThat(actual).isEqualTo((Object) contents.get(0))),
        new Statistic<Object>(
            "concatenation",
            w ->
                Watermarks.<Double, Object>movingReduce(
                    w, Statistic::textOrNaN, (a, b) -> "" + a + b),
            (actual, contents) ->
                assertThat(actual)
                    .hasToString(
                        contents.stream()
                            .map(x -> "" + textOrNaN(x))
                            .collect(Collectors.joining()))),
        new Statistic<Tuple2<Double, Summary>>(
            "combined",
            w -> {
              WindowStatistic<Double, Double> min = Watermarks.<Double>min(w);
              WindowStatistic<Double, Summary> summary = Watermarks.<Double>movingSummary(w);
              WindowStatistic<Double, Tuple2<Double, Summary>> both =
                  Watermarks.combine(min, summary, Tuples::of);
              return Watermarks.combine(
                  List.of(min, both), got -> Tuples.of(got.of(min), got.of(both).getT2()));
            },
            (actual, contents) -> {
              assertThat(actual.getT1()).isEqualTo((Object) Ranking.LOW.best(contents));
              Exact.assertSummary(actual.getT2(), contents);
            }),
        new Statistic<Double>(
            "ewma",
            w -> Watermarks.ewma(w, Oracle.TICK.multipliedBy(HALF_LIFE)),
            kind -> kind.isTimed() && !kind.isHolding(),
            oracle -> !oracle.entries().isEmpty(),
            (actual, oracle) -> ExactMeans.assertDecaying(actual, oracle.entries(), HALF_LIFE)),
        new Statistic<Double>(
            "timeWeightedMean",
            Watermarks::timeWeightedMean,
            kind -> kind.isTimed() && !kind.isSliced() && !kind.isHolding(),
            oracle -> !oracle.timeline().isEmpty(),
            (actual, oracle) ->
                ExactMeans.assertTimeWeighted(
                    actual, oracle.timeline(), oracle.horizon(), oracle.present())));
  }

  /** Checks a result, which is null if there was none. */
  void verify(R actual, Oracle oracle) {

    try {
      if (!hasResult.test(oracle)) {
        assertThat(actual).isNull();
      } else {
        assertThat(actual).isNotNull();
        check.accept(actual, oracle);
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
    return new Statistic<Double>(
            name,
            over,
            (actual, contents) -> assertThat(actual).isEqualTo((Object) ranking.best(contents)))
        .forKinds(kind -> true);
  }

  private static Statistic<MinMax<Double>> both(
      String name,
      Function<Window<? super Double>, WindowStatistic<Double, MinMax<Double>>> over,
      Ranking low,
      Ranking high) {
    return new Statistic<MinMax<Double>>(
            name,
            over,
            (actual, contents) ->
                assertThat(actual).isEqualTo(new MinMax<>(low.best(contents), high.best(contents))))
        .forKinds(kind -> true);
  }

  private static Statistic<List<Double>> top(
      String name,
      Function<Window<? super Double>, WindowStatistic<Double, List<Double>>> over,
      int k,
      Comparator<Double> order) {
    return new Statistic<>(
        name,
        over,
        (actual, contents) -> {
          List<Double> newestFirst = new ArrayList<>(contents);
          Collections.reverse(newestFirst);
          assertThat(actual)
              .isEqualTo(newestFirst.stream().sorted(order.reversed()).limit(k).toList());
        });
  }

  private static double yOf(double x) {
    return 1e6 + Double.hashCode(x) % 5;
  }

  /** From the newest on, which is 0. */
  private static List<Double> timesOf(Oracle oracle) {
    List<Oracle.Entry> entries = oracle.entries();
    long newest = entries.stream().mapToLong(Oracle.Entry::exact).max().orElse(0);
    return entries.stream().map(entry -> (double) (entry.exact() - newest)).toList();
  }

  private static Statistic<Double> quantile(double q) {
    return new Statistic<>(
        "quantile " + q,
        w -> Watermarks.movingQuantile(w, q),
        (actual, contents) -> Exact.assertQuantile(actual, q, contents));
  }

  private static Statistic<Map<Double, Double>> approximate(double error) {
    return new Statistic<>(
        "approximate " + error,
        w -> Watermarks.approximateQuantiles(w, QS, error),
        (actual, contents) ->
            QS.forEach(q -> Exact.assertApproximate(actual.get(q), q, error, contents)));
  }

  /** A NaN stays one, so that the window can skip it. */
  private static Object textOrNaN(Double value) {
    return value.isNaN()
        ? value
        : (Object) Character.toString('a' + Math.floorMod(value.hashCode(), 23));
  }
}
