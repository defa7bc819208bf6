package io.github.watermarks.core;

import io.github.watermarks.core.numbers.MergingStatistic;
import io.github.watermarks.core.numbers.PartialFold;
import io.github.watermarks.core.numbers.SlicePartial;
import io.github.watermarks.core.numbers.TwoStacks;
import io.github.watermarks.core.order.BothExtremes;
import io.github.watermarks.core.order.ChainExtreme;
import io.github.watermarks.core.order.Contest;
import io.github.watermarks.core.order.Extreme;
import io.github.watermarks.core.order.Order;
import io.github.watermarks.core.order.boxed.BlockExtreme;
import io.github.watermarks.core.order.boxed.BothBlockExtremes;
import io.github.watermarks.core.ranks.Quantiles;
import io.github.watermarks.core.ranks.approximate.ApproximateQuantiles;
import io.github.watermarks.core.ranks.approximate.Buckets;
import io.github.watermarks.core.ranks.exact.ExactQuantiles;
import io.github.watermarks.core.ranks.rings.GrowingRing;
import io.github.watermarks.core.ranks.rings.SortedRing;
import io.github.watermarks.core.state.OperatorState;
import io.github.watermarks.core.state.WindowState;
import io.github.watermarks.core.sums.DecayingMean;
import io.github.watermarks.core.sums.Moments;
import io.github.watermarks.core.sums.RecursiveMean;
import io.github.watermarks.core.sums.ReducerFold;
import io.github.watermarks.core.sums.Reduction;
import io.github.watermarks.core.sums.Squares;
import io.github.watermarks.core.sums.TimeWeightedMean;
import io.github.watermarks.core.window.StatisticState;
import io.github.watermarks.core.window.WindowSpec;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Picks the algorithm for a statistic over a window. */
public final class Plans {

  /** The special paths scan their whole ring now and then, which above this is too long a pause. */
  private static final int LARGEST_RING = 1 << 17;

  private Plans() {}

  /** The best element by {@code order}. Its window states also tell of new marks. */
  public static <T> Plan<T, T> extreme(WindowSpec<? super T> window, Order<T> order) {
    String name = (order.isInverted() ? "min" : "max") + ranking(order);
    Contest<T> contest = new Contest<>(order, window);
    Plan<T, T> general = of(name, window, () -> new Extreme<>(contest));
    Plan<T, T> plan =
        new Plan<>(general.terms(), general.windowStates(), general.operatorStates(), order);
    if (!fitsRing(window)) {
      return plan;
    }
    Supplier<OperatorState<T, T>> chains = () -> ChainExtreme.ofBest(order, window);
    return plan.withOperatorStates(
        order.isNatural() ? () -> new BlockExtreme<>(order, window, chains) : chains);
  }

  /** The elements that set a new mark by {@code order}. */
  public static <T> Supplier<OperatorState<T, T>> newMarks(
      WindowSpec<? super T> window, Order<T> order) {
    if (fitsRing(window)) {
      return ChainExtreme.ofNewMarks(order, window);
    }
    Contest<T> contest = new Contest<>(order, window);
    return () -> new NewMarks<>(window.open(new Extreme<>(contest)));
  }

  /** The worst and the best element by {@code order}. */
  public static <T, R> Plan<T, R> bothExtremes(
      WindowSpec<? super T> window, Order<T> order, BiFunction<T, T, R> pairing) {
    Order<T> low = order.inverted();
    Contest<T> lows = new Contest<>(low, window);
    Contest<T> highs = new Contest<>(order, window);
    Plan<T, R> plan =
        of("minMax" + ranking(order), window, () -> new BothExtremes<>(lows, highs, pairing));
    if (!fitsRing(window) || !order.isNatural()) {
      return plan;
    }
    return plan.withOperatorStates(
        () -> new BothBlockExtremes<>(low, order, window, pairing, plan.windowStates()));
  }

  public static <T, R> Plan<T, R> summary(
      WindowSpec<? super T> window,
      ToDoubleFunction<? super T> valueOf,
      Moments.SummaryFactory<R> factory) {
    return folded("summary", window, valueOf, Moments.FOLD, Moments.finish(window.size(), factory));
  }

  public static <T> Plan<T, Double> sumOfSquares(
      WindowSpec<? super T> window, ToDoubleFunction<? super T> valueOf) {
    return folded("sumOfSquares", window, valueOf, Squares.FOLD, Squares::finish);
  }

  public static <T> Plan<T, Double> decayingMean(
      WindowSpec<? super T> window, ToDoubleFunction<? super T> valueOf, Duration halfLife) {
    return folded(
        "decayingMean(" + StoredNames.of(halfLife) + ")",
        window,
        valueOf,
        DecayingMean.fold(window.toStamps(halfLife)),
        DecayingMean::finish);
  }

  public static <T> Plan<T, Double> recursiveMean(
      WindowSpec<? super T> all, ToDoubleFunction<? super T> valueOf, double alpha) {
    String name = "recursiveMean(" + StoredNames.of(List.of(alpha)) + ")";
    return of(name, all, () -> new RecursiveMean<>(valueOf, alpha));
  }

  public static <T> Plan<T, Double> timeWeightedMean(
      WindowSpec<? super T> window, ToDoubleFunction<? super T> valueOf) {
    return of(
        new Plan.Term("timeWeightedMean", window, true, false),
        () -> window.open(new TimeWeightedMean<T>(window, valueOf)));
  }

  public static <T> Plan<T, T> reduction(WindowSpec<? super T> window, BinaryOperator<T> reducer) {
    ReducerFold<T> fold = new ReducerFold<>(reducer);
    return of("reduce", window, () -> new Reduction<T, T>(window, Function.identity(), fold));
  }

  public static <T, A> Plan<T, A> reduction(
      WindowSpec<? super T> window,
      Function<? super T, ? extends A> mapper,
      BinaryOperator<A> reducer) {
    ReducerFold<A> fold = new ReducerFold<>(reducer);
    return of(
        new Plan.Term("reduce", window, false, true),
        () -> window.open(new Reduction<T, A>(window, mapper, fold)));
  }

  public static <T> Plan<T, Double> quantile(
      WindowSpec<? super T> window, ToDoubleFunction<? super T> valueOf, double q) {
    return ranked("quantile(" + StoredNames.of(List.of(q)) + ")", window, valueOf, Quantiles.of(q));
  }

  public static <T> Plan<T, Map<Double, Double>> quantiles(
      WindowSpec<? super T> window, ToDoubleFunction<? super T> valueOf, List<Double> qs) {
    return ranked("quantiles(" + StoredNames.of(qs) + ")", window, valueOf, Quantiles.of(qs));
  }

  public static <T> Plan<T, Map<Double, Double>> approximateQuantiles(
      WindowSpec<? super T> window,
      ToDoubleFunction<? super T> valueOf,
      List<Double> qs,
      double relativeError) {
    Quantiles<Map<Double, Double>> wanted = Quantiles.of(qs);
    Buckets buckets = Buckets.within(relativeError);
    String name =
        "approximateQuantiles("
            + StoredNames.of(qs)
            + ";"
            + StoredNames.of(List.of(relativeError))
            + ")";
    return of(name, window, () -> new ApproximateQuantiles<>(window, valueOf, buckets, wanted));
  }

  public static <T, A, B, R> Plan<T, R> combined(
      Plan<T, A> first, Plan<T, B> second, BiFunction<? super A, ? super B, ? extends R> combiner) {
    Supplier<WindowState<T, A>> firsts = first.windowStates();
    Supplier<WindowState<T, B>> seconds = second.windowStates();
    Supplier<WindowState<T, R>> both = () -> new Combined<>(firsts.get(), seconds.get(), combiner);
    return new Plan<>(
        Stream.concat(first.terms().stream(), second.terms().stream()).toList(), both, both, null);
  }

  /** Each result of a statistic together with its element. */
  public static <T, V, R> Supplier<OperatorState<T, R>> withElement(
      Plan<T, V> statistic, BiFunction<T, V, R> pairing) {
    return () -> new WithElement<>(statistic.operatorStates().get(), pairing);
  }

  private static boolean fitsRing(WindowSpec<?> window) {
    return window.size() > 0 && window.size() <= LARGEST_RING && !window.skipsNaN();
  }

  private static String ranking(Order<?> order) {
    return order.isNatural() ? "" : "ByComparator";
  }

  private static <T, P extends SlicePartial<P>, R> Plan<T, R> folded(
      String name,
      WindowSpec<? super T> window,
      ToDoubleFunction<? super T> valueOf,
      PartialFold<P> fold,
      BiFunction<P, P, R> finish) {
    Plan<T, R> plan = of(name, window, () -> new MergingStatistic<>(window, valueOf, fold, finish));
    return fitsRing(window)
        ? plan.withOperatorStates(() -> new TwoStacks<>(window, valueOf, fold, finish))
        : plan;
  }

  private static <T, R> Plan<T, R> ranked(
      String name,
      WindowSpec<? super T> window,
      ToDoubleFunction<? super T> valueOf,
      Quantiles<R> wanted) {
    Plan<T, R> plan = of(name, window, () -> new ExactQuantiles<>(window, valueOf, wanted));
    if (!fitsRing(window)) {
      return plan;
    }
    return window.size() <= SortedRing.LARGEST
        ? plan.withOperatorStates(() -> new SortedRing<>(window, valueOf, wanted))
        : plan.withOperatorStates(() -> new GrowingRing<>(window, valueOf, wanted));
  }

  private static <T, R> Plan<T, R> of(
      String name, WindowSpec<? super T> window, Supplier<StatisticState<T, R>> statistics) {
    return of(new Plan.Term(name, window, false, false), () -> window.open(statistics.get()));
  }

  private static <T, R> Plan<T, R> of(Plan.Term term, Supplier<WindowState<T, R>> windowStates) {
    return new Plan<>(List.of(term), windowStates, windowStates, null);
  }

  private record NewMarks<T>(WindowState<T, T> window) implements OperatorState<T, T> {
    @Override
    public @Nullable T next(T element, long now) {
      return window.store(element, now) ? element : null;
    }
  }

  private record WithElement<T, V, R>(OperatorState<T, V> state, BiFunction<T, V, R> pairing)
      implements OperatorState<T, R> {
    @Override
    public @Nullable R next(T element, long now) {
      V value = state.next(element, now);
      return value == null ? null : pairing.apply(element, value);
    }

    @Override
    public @Nullable WindowState<?, ?> window() {
      return state.window();
    }

    @Override
    public void markAsOneOfMany() {
      state.markAsOneOfMany();
    }
  }
}
