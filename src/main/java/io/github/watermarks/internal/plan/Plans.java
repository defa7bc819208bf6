package io.github.watermarks.internal.plan;

import io.github.watermarks.MinMax;
import io.github.watermarks.Regression;
import io.github.watermarks.Summary;
import io.github.watermarks.internal.saving.StoredNames;
import io.github.watermarks.internal.statistic.distinct.DistinctCount;
import io.github.watermarks.internal.statistic.extreme.BothExtremes;
import io.github.watermarks.internal.statistic.extreme.Extreme;
import io.github.watermarks.internal.statistic.extreme.Order;
import io.github.watermarks.internal.statistic.extreme.Top;
import io.github.watermarks.internal.statistic.fold.NumberEntries;
import io.github.watermarks.internal.statistic.fold.NumberFold;
import io.github.watermarks.internal.statistic.fold.Reduction;
import io.github.watermarks.internal.statistic.fold.SlicePartial;
import io.github.watermarks.internal.statistic.quantile.BucketCounts;
import io.github.watermarks.internal.statistic.quantile.BucketReader;
import io.github.watermarks.internal.statistic.quantile.Buckets;
import io.github.watermarks.internal.statistic.quantile.BucketsByElement;
import io.github.watermarks.internal.statistic.quantile.BucketsBySlice;
import io.github.watermarks.internal.statistic.quantile.ExactQuantiles;
import io.github.watermarks.internal.statistic.quantile.Quantiles;
import io.github.watermarks.internal.statistic.quantile.Range;
import io.github.watermarks.internal.statistic.ring.BlockExtreme;
import io.github.watermarks.internal.statistic.ring.BothBlockExtremes;
import io.github.watermarks.internal.statistic.ring.ChainExtreme;
import io.github.watermarks.internal.statistic.ring.ElementRing;
import io.github.watermarks.internal.statistic.ring.GeneralRing;
import io.github.watermarks.internal.statistic.ring.NumberRing;
import io.github.watermarks.internal.statistic.ring.SiftedElements;
import io.github.watermarks.internal.statistic.ring.SiftedNumbers;
import io.github.watermarks.internal.statistic.ring.SortedRing;
import io.github.watermarks.internal.statistic.ring.TwoStacks;
import io.github.watermarks.internal.statistic.sum.DecayingMean;
import io.github.watermarks.internal.statistic.sum.Line;
import io.github.watermarks.internal.statistic.sum.Moments;
import io.github.watermarks.internal.statistic.sum.Rate;
import io.github.watermarks.internal.statistic.sum.RecursiveMean;
import io.github.watermarks.internal.statistic.sum.Squares;
import io.github.watermarks.internal.statistic.sum.TimeWeightedMean;
import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.timeline.OperatorState;
import io.github.watermarks.internal.timeline.Timelines;
import io.github.watermarks.internal.timeline.WindowState;
import io.github.watermarks.internal.window.Storage;
import io.github.watermarks.internal.window.WindowSpec;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Picks the algorithm and the storage for a statistic over a window. */
public final class Plans {

  /** The special paths scan their whole ring now and then, which above this is too long a pause. */
  private static final int LARGEST_RING = 1 << 17;

  private Plans() {}

  /** The best element by {@code order}. Its window states also tell of new marks. */
  public static <T> Plan<T, T> extreme(WindowSpec<? super T> window, Order<T> order) {
    String name = (order.isInverted() ? "min" : "max") + ranking(order);
    Plan<T, T> plan =
        Plan.<T, T>of(name, window, over -> () -> new Extreme<>(order, over), traitsOf(order))
            .asMark();
    Supplier<ElementRing<T, T>> chains = () -> ChainExtreme.ofBest(order, window);
    return withRing(
        plan, window, order.isNatural() ? () -> new BlockExtreme<>(order, window, chains) : chains);
  }

  /** The elements that set a new mark by {@code order}. */
  public static <T> Function<Origin, ? extends OperatorState<T, T>> newMarks(
      WindowSpec<? super T> window, Order<T> order) {
    Plan<T, T> mark = extreme(window, order);
    Plan<T, T> marks =
        new Plan<>(
            mark.terms(),
            mark.windows(),
            origin -> new NewMarks<>(mark.open(origin)),
            mark.overPeriod(),
            false);
    return withRing(marks, window, ChainExtreme.ofNewMarks(order, window)).operators();
  }

  /** The worst and the best element by {@code order}. */
  public static <T> Plan<T, MinMax<T>> bothExtremes(WindowSpec<? super T> window, Order<T> order) {
    Order<T> low = order.inverted();
    Plan<T, MinMax<T>> plan =
        Plan.of(
            "minMax" + ranking(order),
            window,
            over -> () -> new BothExtremes<>(low, order, over),
            traitsOf(order));
    WindowSpec<? super T> sifted = window.afterSifting();
    Supplier<ElementRing<T, MinMax<T>>> general =
        () ->
            new GeneralRing<>(
                Timelines.<T, MinMax<T>>open(
                    sifted, () -> new BothExtremes<>(low, order, sifted), Origin.NO_CLOCK));
    return order.isNatural()
        ? withRing(plan, window, () -> new BothBlockExtremes<>(low, order, window, general))
        : plan;
  }

  public static <T> Plan<T, List<T>> top(WindowSpec<? super T> window, Order<T> order, int k) {
    return Plan.of(
        "top" + ranking(order) + "(" + k + ")",
        window,
        over -> () -> new Top<>(over, order, k),
        traitsOf(order));
  }

  /** With no {@code valueOf}, the elements themselves are the values. */
  public static <T> Plan<T, Long> distinctCount(
      WindowSpec<? super T> window, @Nullable Function<? super T, ?> valueOf) {
    Function<? super T, ?> values = valueOf == null ? Function.identity() : valueOf;
    return Plan.of(
        "distinctCount",
        window,
        over -> () -> new DistinctCount<>(over, values),
        valueOf == null
            ? Set.of(Term.Trait.CALLS_USER, Term.Trait.HAS_ZERO)
            : Set.of(Term.Trait.CALLS_USER, Term.Trait.HAS_ZERO, Term.Trait.MAPS_ELEMENTS));
  }

  public static <T> Plan<T, Regression> regression(
      WindowSpec<? super T> window, ToDoubleFunction<? super T> x, ToDoubleFunction<? super T> y) {
    return Plan.of(
        "regression", window, over -> () -> new Line<>(over, x, y), Set.of(Term.Trait.CALLS_USER));
  }

  public static <T> Plan<T, Regression> trend(
      WindowSpec<? super T> window, ToDoubleFunction<? super T> y) {
    return Plan.of("trend", window, over -> () -> new Line<>(over, null, y), traitsOf(y));
  }

  public static <T> Plan<T, Summary> summary(
      WindowSpec<? super T> window, ToDoubleFunction<? super T> valueOf) {
    int size = window.size();
    return folded(
        "summary",
        window,
        valueOf,
        Moments.FOLD,
        (older, newer) -> Moments.summarise(older, newer, size));
  }

  public static <T> Plan<T, Double> sumOfSquares(
      WindowSpec<? super T> window, ToDoubleFunction<? super T> valueOf) {
    return folded("sumOfSquares", window, valueOf, Squares.FOLD, Squares::finish);
  }

  public static <T> Plan<T, Double> decayingMean(
      WindowSpec<? super T> window, ToDoubleFunction<? super T> valueOf, Duration halfLife) {
    return Plan.of(
        "decayingMean(" + StoredNames.of(halfLife) + ")",
        window,
        over -> {
          NumberEntries<DecayingMean> fold =
              DecayingMean.fold(over.toStamps(halfLife), !over.expires());
          return () -> NumberFold.of(over, valueOf, fold, DecayingMean::finish);
        },
        traitsOf(valueOf));
  }

  public static <T> Plan<T, Double> recursiveMean(
      WindowSpec<? super T> all, ToDoubleFunction<? super T> valueOf, double alpha) {
    String name = "recursiveMean(" + StoredNames.of(List.of(alpha)) + ")";
    return Plan.of(
        name, all, over -> () -> new RecursiveMean<>(over, valueOf, alpha), traitsOf(valueOf));
  }

  public static <T> Plan<T, Double> timeWeightedMean(
      WindowSpec<? super T> window, ToDoubleFunction<? super T> valueOf) {
    return Plan.of(
        "timeWeightedMean",
        window,
        over -> () -> new TimeWeightedMean<>(over, valueOf),
        traitsOf(valueOf, Term.Trait.OUTLASTS_WINDOW));
  }

  public static <T> Plan<T, Double> rate(
      WindowSpec<? super T> window, ToDoubleFunction<? super T> amount) {
    return Plan.of(
        "rate",
        window,
        over -> () -> new Rate<>(over, amount),
        traitsOf(amount, Term.Trait.COUNTS_FROM_START, Term.Trait.HAS_ZERO));
  }

  public static <T> Plan<T, T> reduction(WindowSpec<? super T> window, BinaryOperator<T> reducer) {
    return Plan.of(
        "reduce",
        window,
        over -> () -> new Reduction<T, T>(over, Function.identity(), reducer),
        Set.of(Term.Trait.CALLS_USER));
  }

  public static <T, A> Plan<T, A> reduction(
      WindowSpec<? super T> window,
      Function<? super T, ? extends A> mapper,
      BinaryOperator<A> reducer) {

    return Plan.of(
        "reduce",
        window,
        over -> () -> new Reduction<T, A>(over, mapper, reducer),
        Set.of(Term.Trait.CALLS_USER, Term.Trait.MAPS_ELEMENTS));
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
    Buckets buckets = Buckets.within(relativeError);
    String name =
        "approximateQuantiles("
            + StoredNames.of(qs)
            + ";"
            + StoredNames.of(List.of(relativeError))
            + ")";
    return bucketed(
        name, window, valueOf, buckets, Range.FOLD, Range.finish(buckets, Quantiles.of(qs)));
  }

  /** A summary together with the bucket counts. */
  public static <T, R> Plan<T, R> distribution(
      WindowSpec<? super T> window,
      ToDoubleFunction<? super T> valueOf,
      double relativeError,
      BiFunction<Summary, BucketCounts, R> pairing) {
    Buckets buckets = Buckets.within(relativeError);

    return bucketed(
        "distribution(" + StoredNames.of(List.of(relativeError)) + ")",
        window,
        valueOf,
        buckets,
        Moments.FOLD,
        (older, newer, counts) ->
            pairing.apply(Moments.summarise(older, newer, 0), BucketCounts.of(buckets, counts)));
  }

  private static boolean fitsRing(WindowSpec<?> window) {
    return window.size() > 0 && window.size() <= LARGEST_RING && !window.skipsNaN();
  }

  private static <T, R> Plan<T, R> withRing(
      Plan<T, R> plan, WindowSpec<? super T> window, Supplier<ElementRing<T, R>> rings) {
    if (!fitsRing(window) || (window.sifts() && window.minCount() > 1)) {
      return plan;
    }
    return plan.withSpecialPath(
        window.sifts() ? () -> new SiftedElements<>(window, rings.get()) : rings);
  }

  private static <T, R> Supplier<OperatorState<T, R>> numberRings(
      WindowSpec<? super T> window, Supplier<NumberRing<T, R>> rings) {
    return window.sifts() ? () -> new SiftedNumbers<>(window, rings.get()) : rings::get;
  }

  private static String ranking(Order<?> order) {
    return order.isNatural() ? "" : "ByComparator";
  }

  private static <T, P extends SlicePartial<P>, R> Plan<T, R> folded(
      String name,
      WindowSpec<? super T> window,
      ToDoubleFunction<? super T> valueOf,
      NumberEntries<P> fold,
      BiFunction<P, P, R> finish) {
    Plan<T, R> plan =
        Plan.of(
            name,
            window,
            over -> () -> NumberFold.of(over, valueOf, fold, finish),
            traitsOf(valueOf));
    return fitsRing(window)
        ? plan.withSpecialPath(
            numberRings(window, () -> new TwoStacks<>(window, valueOf, fold, finish)))
        : plan;
  }

  private static <T, P extends SlicePartial<P>, R> Plan<T, R> bucketed(
      String name,
      WindowSpec<? super T> window,
      ToDoubleFunction<? super T> valueOf,
      Buckets buckets,
      NumberEntries<P> fold,
      BucketReader<P, R> reader) {
    return Plan.of(
        name,
        window,
        over ->
            over.storage(fold.commutes()) == Storage.BY_ELEMENT
                ? () -> new BucketsByElement<>(over, valueOf, buckets, fold, reader)
                : BucketsBySlice.supplier(over, valueOf, buckets, fold, reader),
        traitsOf(valueOf));
  }

  private static <T, R> Plan<T, R> ranked(
      String name,
      WindowSpec<? super T> window,
      ToDoubleFunction<? super T> valueOf,
      Quantiles<R> wanted) {
    Plan<T, R> plan =
        Plan.of(
            name,
            window,
            over -> () -> new ExactQuantiles<>(over, valueOf, wanted),
            traitsOf(valueOf));
    return fitsRing(window) && window.size() <= SortedRing.LARGEST
        ? plan.withSpecialPath(numberRings(window, () -> new SortedRing<>(window, valueOf, wanted)))
        : plan;
  }

  private static Set<Term.Trait> traitsOf(Order<?> order) {
    return order.isNatural() ? Set.of() : Set.of(Term.Trait.CALLS_USER);
  }

  private static Set<Term.Trait> traitsOf(ToDoubleFunction<?> valueOf, Term.Trait... others) {
    Set<Term.Trait> traits = new HashSet<>(List.of(others));
    if (!(valueOf instanceof BuiltInFunction)) {
      traits.add(Term.Trait.CALLS_USER);
    }
    return Set.copyOf(traits);
  }

  private record NewMarks<T>(WindowState<T, T> window) implements OperatorState<T, T> {
    @Override
    public @Nullable T next(T element, long now) {
      return window.store(element, now) ? element : null;
    }
  }
}
