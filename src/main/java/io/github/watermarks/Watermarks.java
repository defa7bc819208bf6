package io.github.watermarks;

import static io.github.watermarks.internal.Arguments.notNull;
import static io.github.watermarks.internal.Arguments.positive;
import static io.github.watermarks.internal.Arguments.quantile;
import static io.github.watermarks.internal.Arguments.quantiles;
import static io.github.watermarks.internal.Arguments.share;
import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CheckReturnValue;
import io.github.watermarks.internal.Arguments;
import io.github.watermarks.internal.operator.KeyLimits;
import io.github.watermarks.internal.operator.KeyedAlarms;
import io.github.watermarks.internal.operator.Tumbling;
import io.github.watermarks.internal.plan.BuiltInFunction;
import io.github.watermarks.internal.plan.Plans;
import io.github.watermarks.internal.statistic.extreme.Order;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Scheduler;
import reactor.util.function.Tuple2;

/**
 * Rolling highs, lows and summaries, for {@link Flux#transform} or a {@link Tracker}.
 *
 * <p>The statistics by order ({@link #max(Window) max}, {@link #min(Window) min}, {@link
 * #minMax(Window) minMax}, {@link #newHigh(Window) newHigh}, {@link #newLow(Window) newLow}) give
 * the elements themselves, so a {@code Long} or {@code BigDecimal} stays exact. Those by number
 * ({@link #movingSummary(Window) movingSummary}, {@link #movingSumOfSquares(Window)
 * movingSumOfSquares}, {@link #movingQuantile(Window, double) movingQuantile} and the means) read
 * each number as a {@code double}, which rounds decimals and longs above 2^53; {@link
 * #movingReduce(Window, BinaryOperator) movingReduce} can sum those exactly. Each runs over any
 * {@link Window}, and {@link #live live}, {@link #withElement withElement} and {@link
 * #perKey(Function, WindowOperator) perKey} are further ways to run one.
 *
 * <p>{@link WindowOperator} states how all of them treat demand, errors and discards.
 *
 * @since 0.1.0
 */
@CheckReturnValue
public final class Watermarks {

  private static final ToDoubleFunction<Number> AS_DOUBLE = BuiltInFunction.AS_DOUBLE;

  private Watermarks() {}

  // Shorthands

  /**
   * The highest element so far. Short for {@link #max(Window) max}{@code (Window.all())}.
   *
   * <pre>
   * source    --10--5---15--|
   * allTime   --10--10--15--|
   * </pre>
   *
   * @param <T> the type of element
   * @return the statistic
   */
  public static <T extends Comparable<? super T>> WindowStatistic<T, T> allTime() {
    return max(Window.all());
  }

  /**
   * The highest of the last {@code n} elements, from the first element on. Short for {@link
   * #max(Window) max}{@code (Window.count(n))}.
   *
   * <pre>
   * source         --9--4--6--2--1--|
   * countMode(3)   --9--9--9--6--6--|
   * </pre>
   *
   * @param n how many elements; positive
   * @param <T> the type of element
   * @return the statistic
   * @throws IllegalArgumentException if {@code n} is not positive
   */
  public static <T extends Comparable<? super T>> WindowStatistic<T, T> countMode(int n) {
    return max(last(n));
  }

  /**
   * The highest element of the last {@code span}, given at each element. Short for {@link
   * #max(Window) max}{@code (Window.time(span))}. To see the mark fall between elements, use {@link
   * #timeWindowHighWaterMark(Duration)}.
   *
   * <pre>
   * source     --9--4---------2--|
   * timeMode   --9--9---------2--|
   *              [  span  )
   * </pre>
   *
   * @param span how long an element stays; positive
   * @param <T> the type of element
   * @return the statistic
   * @throws IllegalArgumentException if {@code span} is not positive
   */
  public static <T extends Comparable<? super T>> WindowStatistic<T, T> timeMode(Duration span) {
    return max(Window.time(span));
  }

  /**
   * Like {@link #timeMode(Duration)}, on the given scheduler.
   *
   * @param span how long an element stays; positive
   * @param scheduler gives the time
   * @param <T> the type of element
   * @return the statistic
   * @throws IllegalArgumentException if {@code span} is not positive
   */
  public static <T extends Comparable<? super T>> WindowStatistic<T, T> timeMode(
      Duration span, Scheduler scheduler) {
    return max(Window.time(span, scheduler));
  }

  /**
   * The highest of the last {@code n} elements, once there are {@code n}. Short for {@link
   * #max(Window) max}{@code (Window.count(n).minCount(n))}.
   *
   * <pre>
   * source                --9--4--6--2--1--|
   * slidingWindowMax(3)   --------9--6--6--|
   * </pre>
   *
   * @param n how many elements; positive
   * @param <T> the type of element
   * @return the statistic
   * @throws IllegalArgumentException if {@code n} is not positive
   */
  public static <T extends Comparable<? super T>> WindowStatistic<T, T> slidingWindowMax(int n) {
    return max(last(n).minCount(n));
  }

  /**
   * Like {@link #slidingWindowMax(int)}, in the given order.
   *
   * @param n how many elements; positive
   * @param order ranks the elements, and decides alone, on NaN too
   * @param <T> the type of element
   * @return the statistic
   * @throws IllegalArgumentException if {@code n} is not positive
   */
  public static <T> WindowStatistic<T, T> slidingWindowMax(int n, Comparator<? super T> order) {
    return max(last(n).minCount(n), order);
  }

  /**
   * The highest element of the last {@code span}, which falls on time while the source is silent.
   * Short for {@link #live live}{@code (timeMode(span))}, which has the picture and the rules.
   *
   * @param span how long an element stays; positive
   * @param <T> the type of element
   * @return the transformer
   * @throws IllegalArgumentException if {@code span} is not positive
   */
  public static <T extends Comparable<? super T>>
      Function<Flux<T>, Flux<Optional<T>>> timeWindowHighWaterMark(Duration span) {
    return live(Watermarks.<T>timeMode(span));
  }

  /**
   * Like {@link #timeWindowHighWaterMark(Duration)}, on the given scheduler.
   *
   * @param span how long an element stays; positive
   * @param scheduler gives the time, and runs the timer
   * @param <T> the type of element
   * @return the transformer
   * @throws IllegalArgumentException if {@code span} is not positive
   */
  public static <T extends Comparable<? super T>>
      Function<Flux<T>, Flux<Optional<T>>> timeWindowHighWaterMark(
          Duration span, Scheduler scheduler) {
    return live(Watermarks.<T>timeMode(span, scheduler));
  }

  /**
   * The summary of the last {@code n} numbers. Short for {@link #movingSummary(Window)
   * movingSummary}{@code (Window.count(n))}.
   *
   * @param n how many elements; positive
   * @param <T> the type of element
   * @return the statistic
   * @throws IllegalArgumentException if {@code n} is not positive
   */
  public static <T extends Number> WindowStatistic<T, Summary> movingSummary(int n) {
    return movingSummary(last(n));
  }

  /**
   * The sum of the squares of the last {@code n} numbers. Short for {@link
   * #movingSumOfSquares(Window) movingSumOfSquares}{@code (Window.count(n))}.
   *
   * @param n how many elements; positive
   * @param <T> the type of element
   * @return the statistic
   * @throws IllegalArgumentException if {@code n} is not positive
   */
  public static <T extends Number> WindowStatistic<T, Double> movingSumOfSquares(int n) {
    return movingSumOfSquares(last(n));
  }

  // By order

  /**
   * The highest element of the window. Among equals the newest wins, and {@code 0.0} is above
   * {@code -0.0}. While a {@code Double} or {@code Float} NaN is in the window, it is the result.
   *
   * <pre>
   * source          --9--4--6--2--1--|
   * max(count(3))   --9--9--9--6--6--|
   * </pre>
   *
   * <p><strong>Cost:</strong> amortised O(1) an element. A count window may keep all its elements.
   * Any other keeps those that can still become the max: one on flat or rising input, and at most
   * one for each slice.
   *
   * <p><strong>Demand and errors:</strong> as for every {@link WindowOperator}.
   *
   * @param window which elements count
   * @param <T> the type of element
   * @return the statistic
   */
  public static <T extends Comparable<? super T>> WindowStatistic<T, T> max(
      Window<? super T> window) {
    return WindowStatistic.extreme(window, Order.<T>natural());
  }

  /**
   * Like {@link #max(Window)}, in the given order.
   *
   * @param window which elements count
   * @param order ranks the elements, and decides alone, on NaN too
   * @param <T> the type of element
   * @return the statistic
   */
  public static <T> WindowStatistic<T, T> max(
      Window<? super T> window, Comparator<? super T> order) {
    return WindowStatistic.extreme(window, Watermarks.<T>by(order));
  }

  /**
   * The lowest element of the window. It mirrors {@link #max(Window)}: the newest equal wins, and a
   * NaN is the result while it is in the window.
   *
   * <pre>
   * source          --1--6--4--8--9--|
   * min(count(3))   --1--1--1--4--4--|
   * </pre>
   *
   * <p><strong>Cost:</strong> amortised O(1) an element.
   *
   * <p><strong>Demand and errors:</strong> as for every {@link WindowOperator}.
   *
   * @param window which elements count
   * @param <T> the type of element
   * @return the statistic
   */
  public static <T extends Comparable<? super T>> WindowStatistic<T, T> min(
      Window<? super T> window) {
    return WindowStatistic.extreme(window, Order.<T>natural().inverted());
  }

  /**
   * Like {@link #min(Window)}, in the given order.
   *
   * @param window which elements count
   * @param order ranks the elements, and decides alone, on NaN too
   * @param <T> the type of element
   * @return the statistic
   */
  public static <T> WindowStatistic<T, T> min(
      Window<? super T> window, Comparator<? super T> order) {
    return WindowStatistic.extreme(window, Watermarks.<T>by(order).inverted());
  }

  /**
   * The {@linkplain #min(Window) lowest} and the {@linkplain #max(Window) highest} element of the
   * window.
   *
   * <pre>
   * source             --2------1------3------|
   * minMax(count(2))   --(2,2)--(1,2)--(1,3)--|
   * </pre>
   *
   * <p><strong>Cost:</strong> amortised O(1) an element. A new pair is made only when one of the
   * two changes.
   *
   * <p><strong>Demand and errors:</strong> as for every {@link WindowOperator}.
   *
   * @param window which elements count
   * @param <T> the type of element
   * @return the statistic
   */
  public static <T extends Comparable<? super T>> WindowStatistic<T, MinMax<T>> minMax(
      Window<? super T> window) {
    return bothExtremes(window, Order.<T>natural());
  }

  /**
   * Like {@link #minMax(Window)}, in the given order.
   *
   * @param window which elements count
   * @param order ranks the elements, and decides alone, on NaN too
   * @param <T> the type of element
   * @return the statistic
   */
  public static <T> WindowStatistic<T, MinMax<T>> minMax(
      Window<? super T> window, Comparator<? super T> order) {
    return bothExtremes(window, Watermarks.<T>by(order));
  }

  /**
   * Passes an element that is strictly above the window's max as it stood just before, or that
   * finds the window empty. Over {@code count(n)} that means above each of the previous {@code n}.
   * In a time window, time moves on first. A mark that falls is no new high. A NaN takes its place
   * in the window, is never a new high, and hides none.
   *
   * <pre>
   * source              --9--1--2--5--5--6--|
   * newHigh(count(2))   --9--------5-----6--|
   * </pre>
   *
   * <p><strong>Cost:</strong> that of {@link #max(Window)}.
   *
   * <p><strong>Discards:</strong> the elements that it holds back. The window may still compare
   * them.
   *
   * <p><strong>Demand and errors:</strong> as for every {@link WindowOperator}.
   *
   * @param window which elements count
   * @param <T> the type of element
   * @return the filter
   */
  public static <T extends Comparable<? super T>> WindowOperator<T, T> newHigh(
      Window<? super T> window) {
    return WindowOperator.newMarks(window, Order.<T>natural());
  }

  /**
   * Like {@link #newHigh(Window)}, in the given order.
   *
   * @param window which elements count
   * @param order ranks the elements, and decides alone, on NaN too
   * @param <T> the type of element
   * @return the filter
   */
  public static <T> WindowOperator<T, T> newHigh(
      Window<? super T> window, Comparator<? super T> order) {
    return WindowOperator.newMarks(window, Watermarks.<T>by(order));
  }

  /**
   * Passes an element that is strictly below the window's min as it stood just before, or that
   * finds the window empty. It mirrors {@link #newHigh(Window)} in every way.
   *
   * <pre>
   * source          --7--5--5--9--1--|
   * newLow(all())   --7--5--------1--|
   * </pre>
   *
   * <p><strong>Cost:</strong> that of {@link #min(Window)}.
   *
   * <p><strong>Demand and errors:</strong> as for every {@link WindowOperator}.
   *
   * @param window which elements count
   * @param <T> the type of element
   * @return the filter
   */
  public static <T extends Comparable<? super T>> WindowOperator<T, T> newLow(
      Window<? super T> window) {
    return WindowOperator.newMarks(window, Order.<T>natural().inverted());
  }

  /**
   * Like {@link #newLow(Window)}, in the given order.
   *
   * @param window which elements count
   * @param order ranks the elements, and decides alone, on NaN too
   * @param <T> the type of element
   * @return the filter
   */
  public static <T> WindowOperator<T, T> newLow(
      Window<? super T> window, Comparator<? super T> order) {
    return WindowOperator.newMarks(window, Watermarks.<T>by(order).inverted());
  }

  /**
   * The {@code k} highest elements of a window, the highest first, as an immutable list. Order,
   * ties and NaN are those of {@link #max(Window) max}.
   *
   * <pre>
   * source            --5----3------9------1------|
   * top(count(3), 2)  --[5]--[5,3]--[9,5]--[9,3]--|
   * </pre>
   *
   * <p><strong>Cost:</strong> amortised O(k), whatever the size of the window and the shape of the
   * input. It keeps each element or, with a resolution, k for each slice.
   *
   * <p><strong>Demand and errors:</strong> as for every {@link WindowOperator}.
   *
   * @param window which elements count
   * @param k how many; from 1 to 1,000
   * @param <T> the type of element
   * @return the statistic
   * @throws IllegalArgumentException if {@code k} is out of range, or the window is {@link
   *     Window#holding holding}
   * @since 0.4.0
   */
  public static <T extends Comparable<? super T>> WindowStatistic<T, List<T>> top(
      Window<? super T> window, int k) {
    return best(window, k, Order.<T>natural());
  }

  /**
   * Like {@link #top(Window, int)}, in your own order. A reversed one gives the lowest.
   *
   * @param window which elements count
   * @param k how many; from 1 to 1,000
   * @param order ranks the elements
   * @param <T> the type of element
   * @return the statistic
   * @throws IllegalArgumentException if {@code k} is out of range, or the window is {@link
   *     Window#holding holding}
   * @since 0.4.0
   */
  public static <T> WindowStatistic<T, List<T>> top(
      Window<? super T> window, int k, Comparator<? super T> order) {
    return best(window, k, Watermarks.<T>by(order));
  }

  // By number

  /**
   * Count, sum, mean, variance, min and max of the window. A number that has left it leaves no
   * trace, however large it was, and a constant window has a variance of exactly 0.
   *
   * <pre>
   * source                            --2--4--9----|
   * movingSummary(count(2)), mean()   --2--3--6.5--|
   * </pre>
   *
   * <p><strong>Accuracy:</strong> for up to 1,000 numbers of magnitude 0 or 1e-150 to 1e150, sum
   * and mean are within 4 ulp plus 1e-27 of the sum of magnitudes, and a variance that does not
   * underflow is within 1e-10 relative.
   *
   * <p><strong>Cost:</strong> amortised O(1) an element, and memory in proportion to the window;
   * constant for {@link Window#all()}, and in proportion to the slices with a resolution.
   *
   * <p><strong>Demand and errors:</strong> as for every {@link WindowOperator}.
   *
   * @param window which elements count
   * @param <T> the type of element
   * @return the statistic
   * @throws IllegalArgumentException if the window is {@link Window#holding holding}
   */
  public static <T extends Number> WindowStatistic<T, Summary> movingSummary(
      Window<? super T> window) {
    return movingSummary(window, AS_DOUBLE);
  }

  /**
   * Like {@link #movingSummary(Window)}, of a number in each element.
   *
   * @param window which elements count
   * @param value reads an element's number
   * @param <T> the type of element
   * @return the statistic
   * @throws IllegalArgumentException if the window is {@link Window#holding holding}
   */
  public static <T> WindowStatistic<T, Summary> movingSummary(
      Window<? super T> window, ToDoubleFunction<? super T> value) {
    return WindowStatistic.of(
        "movingSummary", window, spec -> Plans.summary(spec, notNull(value, "value")));
  }

  /**
   * The sum of the squares of the numbers in the window. A number that has left it leaves no trace.
   *
   * <pre>
   * source                         --2--1--3---|
   * movingSumOfSquares(count(2))   --4--5--10--|
   * </pre>
   *
   * <p><strong>Accuracy:</strong> within 1e-13 relative, for the input that {@link
   * #movingSummary(Window)} names.
   *
   * <p><strong>Cost:</strong> that of {@link #movingSummary(Window)}.
   *
   * <p><strong>Demand and errors:</strong> as for every {@link WindowOperator}.
   *
   * @param window which elements count
   * @param <T> the type of element
   * @return the statistic
   * @throws IllegalArgumentException if the window is {@link Window#holding holding}
   */
  public static <T extends Number> WindowStatistic<T, Double> movingSumOfSquares(
      Window<? super T> window) {
    return movingSumOfSquares(window, AS_DOUBLE);
  }

  /**
   * Like {@link #movingSumOfSquares(Window)}, of a number in each element.
   *
   * @param window which elements count
   * @param value reads an element's number
   * @param <T> the type of element
   * @return the statistic
   * @throws IllegalArgumentException if the window is {@link Window#holding holding}
   */
  public static <T> WindowStatistic<T, Double> movingSumOfSquares(
      Window<? super T> window, ToDoubleFunction<? super T> value) {
    return WindowStatistic.of(
        "movingSumOfSquares", window, spec -> Plans.sumOfSquares(spec, notNull(value, "value")));
  }

  /**
   * The exact quantile {@code q} of the window: the number at rank {@code q * (count - 1)}, counted
   * from 0 and interpolated linearly between ranks. Where that is whole as decimals, it is that
   * number exactly. It is NaN while a NaN is in the window.
   *
   * <pre>
   * source                          --1--9--2--4--|
   * movingQuantile(count(3), 0.5)   --1--5--2--4--|
   * </pre>
   *
   * <p><strong>Cost:</strong> O(log n) an element, and memory in proportion to the window, even for
   * {@link Window#all()}.
   *
   * <p><strong>Demand and errors:</strong> as for every {@link WindowOperator}.
   *
   * @param window which elements count
   * @param q from 0 for the min to 1 for the max; 0.5 is the median
   * @param <T> the type of element
   * @return the statistic
   * @throws IllegalArgumentException if {@code q} is out of range, or the window is {@link
   *     Window#holding holding}
   */
  public static <T extends Number> WindowStatistic<T, Double> movingQuantile(
      Window<? super T> window, double q) {
    return movingQuantile(window, q, AS_DOUBLE);
  }

  /**
   * Like {@link #movingQuantile(Window, double)}, of a number in each element.
   *
   * @param window which elements count
   * @param q from 0 for the min to 1 for the max; 0.5 is the median
   * @param value reads an element's number
   * @param <T> the type of element
   * @return the statistic
   * @throws IllegalArgumentException if {@code q} is out of range, or the window is {@link
   *     Window#holding holding}
   */
  public static <T> WindowStatistic<T, Double> movingQuantile(
      Window<? super T> window, double q, ToDoubleFunction<? super T> value) {
    return WindowStatistic.of(
        "movingQuantile[" + quantile(q, "q") + "]",
        window,
        spec -> Plans.quantile(spec, notNull(value, "value"), q));
  }

  /**
   * What {@link #movingQuantile(Window, double)} gives for each of {@code qs}, from one copy of the
   * window, in an immutable map that iterates in their order.
   *
   * <pre>
   * source                              --1----------9----------|
   * movingQuantiles(count(3), [0, 1])   --{0=1,1=1}--{0=1,1=9}--|
   * </pre>
   *
   * <p><strong>Cost:</strong> one copy of the window, O(log n) an element, and an O(log n) look-up
   * for each quantile.
   *
   * <p><strong>Demand and errors:</strong> as for every {@link WindowOperator}.
   *
   * @param window which elements count
   * @param qs each from 0 to 1; at least one
   * @param <T> the type of element
   * @return the statistic
   * @throws IllegalArgumentException if {@code qs} is out of range, or the window is {@link
   *     Window#holding holding}
   * @since 0.2.0
   */
  public static <T extends Number> WindowStatistic<T, Map<Double, Double>> movingQuantiles(
      Window<? super T> window, List<Double> qs) {
    return movingQuantiles(window, qs, AS_DOUBLE);
  }

  /**
   * Like {@link #movingQuantiles(Window, List)}, of a number in each element.
   *
   * @param window which elements count
   * @param qs each from 0 to 1; at least one
   * @param value reads an element's number
   * @param <T> the type of element
   * @return the statistic
   * @throws IllegalArgumentException if {@code qs} is out of range, or the window is {@link
   *     Window#holding holding}
   * @since 0.2.0
   */
  public static <T> WindowStatistic<T, Map<Double, Double>> movingQuantiles(
      Window<? super T> window, List<Double> qs, ToDoubleFunction<? super T> value) {
    List<Double> wanted = quantiles(qs);
    return WindowStatistic.of(
        "movingQuantiles" + wanted,
        window,
        spec -> Plans.quantiles(spec, notNull(value, "value"), wanted));
  }

  /**
   * Like {@link #movingQuantiles(Window, List)}, in memory that does not grow with the rate.
   *
   * <p><strong>Accuracy:</strong> each of the two ranked numbers that a quantile lies between may
   * be off by {@code relativeError} of itself, for any sign and any normal magnitude. Zero and
   * infinities are exact, q = 0 and q = 1 are the exact min and max, and no result lies outside
   * them.
   *
   * <p><strong>Cost:</strong> amortised O(1) an element. Over {@link Window#all()} or with a
   * {@linkplain Window#resolution resolution}, memory follows the spread of the magnitudes and
   * never the count. Other windows keep their numbers.
   *
   * <p><strong>Demand and errors:</strong> as for every {@link WindowOperator}.
   *
   * @param window which elements count
   * @param qs each from 0 to 1; at least one
   * @param relativeError from 0.0001 to 0.1
   * @param <T> the type of element
   * @return the statistic
   * @throws IllegalArgumentException if {@code qs} or {@code relativeError} is out of range, or the
   *     window is {@link Window#holding holding}
   * @since 0.2.0
   */
  public static <T extends Number> WindowStatistic<T, Map<Double, Double>> approximateQuantiles(
      Window<? super T> window, List<Double> qs, double relativeError) {
    return approximateQuantiles(window, qs, relativeError, AS_DOUBLE);
  }

  /**
   * Like {@link #approximateQuantiles(Window, List, double)}, of a number in each element.
   *
   * @param window which elements count
   * @param qs each from 0 to 1; at least one
   * @param relativeError from 0.0001 to 0.1
   * @param value reads an element's number
   * @param <T> the type of element
   * @return the statistic
   * @throws IllegalArgumentException if {@code qs} or {@code relativeError} is out of range, or the
   *     window is {@link Window#holding holding}
   * @since 0.2.0
   */
  public static <T> WindowStatistic<T, Map<Double, Double>> approximateQuantiles(
      Window<? super T> window,
      List<Double> qs,
      double relativeError,
      ToDoubleFunction<? super T> value) {
    List<Double> wanted = quantiles(qs);
    Arguments.relativeError(relativeError);
    return WindowStatistic.of(
        "approximateQuantiles" + wanted,
        window,
        spec -> Plans.approximateQuantiles(spec, notNull(value, "value"), wanted, relativeError));
  }

  /**
   * The {@link Distribution} of the window: its count, sum, mean, min and max, and any quantile.
   * Distributions merge, across keys, windows or instances of a service.
   *
   * <pre>
   * source                               --1--9--2--|
   * movingDistribution(count(2)), max()  --1--9--9--|
   * </pre>
   *
   * <p><strong>Accuracy:</strong> that of {@link #movingSummary(Window)} and of {@link
   * #approximateQuantiles(Window, List, double)}.
   *
   * <p><strong>Cost:</strong> a store and the memory are those of {@code approximateQuantiles}.
   * Each result takes O(buckets), so it suits trackers and periods more than a result for each
   * element.
   *
   * <p><strong>Demand and errors:</strong> as for every {@link WindowOperator}.
   *
   * @param window which elements count
   * @param relativeError from 0.0001 to 0.1
   * @param <T> the type of element
   * @return the statistic
   * @throws IllegalArgumentException if {@code relativeError} is out of range, or the window is
   *     {@link Window#holding holding}
   * @since 0.3.0
   */
  public static <T extends Number> WindowStatistic<T, Distribution> movingDistribution(
      Window<? super T> window, double relativeError) {
    return movingDistribution(window, relativeError, AS_DOUBLE);
  }

  /**
   * Like {@link #movingDistribution(Window, double)}, of a number in each element.
   *
   * @param window which elements count
   * @param relativeError from 0.0001 to 0.1
   * @param value reads an element's number
   * @param <T> the type of element
   * @return the statistic
   * @throws IllegalArgumentException if {@code relativeError} is out of range, or the window is
   *     {@link Window#holding holding}
   * @since 0.3.0
   */
  public static <T> WindowStatistic<T, Distribution> movingDistribution(
      Window<? super T> window, double relativeError, ToDoubleFunction<? super T> value) {
    Arguments.relativeError(relativeError);
    return WindowStatistic.of(
        "movingDistribution",
        window,
        spec ->
            Plans.<T, Distribution>distribution(
                spec,
                notNull(value, "value"),
                relativeError,
                (figures, counts) -> new Distribution(relativeError, figures, counts)));
  }

  /**
   * The window's elements for each second of the time that it covers. That time is its span, plus
   * what a resolution adds at the old end just now. It reaches no further back than the
   * <em>start</em>, and is at least a second, or the span if that is shorter. So steady input reads
   * steady from the second second on.
   *
   * <p>The start is when the flow was subscribed, or the tracker made or reset, for each key too.
   * In event time it is as far before the first timestamp as the second is after it, and elements
   * at a lone timestamp count over the whole span. A snapshot keeps the start. While a rate moves
   * with time alone, a live flow refreshes it each sixtieth of the span.
   *
   * <pre>
   * source            --a--b-----c-----|   at 0, 1 and 4 seconds
   * rate(time(10s))   --1--2-----0.75--|
   * </pre>
   *
   * <p><strong>Cost:</strong> that of {@link #movingSummary(Window)}.
   *
   * <p><strong>Demand and errors:</strong> as for every {@link WindowOperator}.
   *
   * @param window a time, event-time or calendar window
   * @param <T> the type of element
   * @return the statistic
   * @throws IllegalArgumentException if the window does not go by time, or is {@link Window#holding
   *     holding}
   * @since 0.3.0
   */
  public static <T> WindowStatistic<T, Double> rate(Window<? super T> window) {
    return rate(window, BuiltInFunction.AS_ONE);
  }

  /**
   * Like {@link #rate(Window)}, of the sum of an amount in each element, such as its bytes.
   *
   * @param window a time, event-time or calendar window
   * @param amount reads an element's amount
   * @param <T> the type of element
   * @return the statistic
   * @throws IllegalArgumentException if the window does not go by time, or is {@link Window#holding
   *     holding}
   * @since 0.3.0
   */
  public static <T> WindowStatistic<T, Double> rate(
      Window<? super T> window, ToDoubleFunction<? super T> amount) {
    notNull(window, "window").requireTime("rate");
    return WindowStatistic.of("rate", window, spec -> Plans.rate(spec, notNull(amount, "amount")));
  }

  /**
   * The mean over time of a value that holds until the next, such as the depth of a queue. It
   * covers the window's span, or the time since the first element if that is less; over no time at
   * all it is the latest value. The last value to leave still holds at the start of the window, so
   * silence gives that value, and only {@code idle} forgets a key. A skipped NaN is no value, so
   * the one before it holds across the gap. While the mean moves with time alone, a live flow
   * refreshes it each sixtieth of the span.
   *
   * <pre>
   * source             --10--30------0---|   at 0, 1 and 4 seconds
   * timeWeightedMean   --10--10------25--|
   * </pre>
   *
   * <p><strong>Accuracy:</strong> within 1e-13 of the same mean of the magnitudes, for magnitudes
   * of 0 or from 1e-280 up.
   *
   * <p><strong>Cost:</strong> that of {@link #movingSummary(Window)}.
   *
   * <p><strong>Demand and errors:</strong> as for every {@link WindowOperator}.
   *
   * @param window a time or event-time window with no resolution
   * @param <T> the type of element
   * @return the statistic
   * @throws IllegalArgumentException if the window is of another kind
   * @since 0.2.0
   */
  public static <T extends Number> WindowStatistic<T, Double> timeWeightedMean(
      Window<? super T> window) {
    return timeWeightedMean(window, AS_DOUBLE);
  }

  /**
   * Like {@link #timeWeightedMean(Window)}, of a number in each element.
   *
   * @param window a time or event-time window with no resolution
   * @param value reads an element's number
   * @param <T> the type of element
   * @return the statistic
   * @throws IllegalArgumentException if the window is of another kind
   * @since 0.2.0
   */
  public static <T> WindowStatistic<T, Double> timeWeightedMean(
      Window<? super T> window, ToDoubleFunction<? super T> value) {
    notNull(window, "window").requireExactTime("timeWeightedMean");
    return WindowStatistic.of(
        "timeWeightedMean",
        window.withoutHolding(),
        spec -> Plans.timeWeightedMean(spec, notNull(value, "value")));
  }

  /**
   * The exponential moving average of trading charts: the first number, and then {@code (1 - alpha)
   * * previous + alpha * x}. It has no window, so a NaN or infinity stays for good unless alpha is
   * 1.
   *
   * <pre>
   * source      --8--4--2--|
   * ewma(0.5)   --8--6--4--|
   * </pre>
   *
   * <p><strong>Accuracy:</strong> within {@code 1e-15 / alpha} of the largest magnitude so far.
   *
   * <p><strong>Cost:</strong> O(1) an element, in constant memory.
   *
   * <p><strong>Demand and errors:</strong> as for every {@link WindowOperator}.
   *
   * @param alpha the share of each new number; above 0, and at most 1
   * @param <T> the type of element
   * @return the statistic
   * @throws IllegalArgumentException if {@code alpha} is out of range
   * @since 0.2.0
   */
  public static <T extends Number> WindowStatistic<T, Double> ewma(double alpha) {
    return ewma(alpha, AS_DOUBLE);
  }

  /**
   * Like {@link #ewma(double)}, of a number in each element.
   *
   * @param alpha the share of each new number; above 0, and at most 1
   * @param value reads an element's number
   * @param <T> the type of element
   * @return the statistic
   * @throws IllegalArgumentException if {@code alpha} is out of range
   * @since 0.2.0
   */
  public static <T> WindowStatistic<T, Double> ewma(
      double alpha, ToDoubleFunction<? super T> value) {
    return ewma(Window.all(), alpha, value);
  }

  /**
   * Like {@link #ewma(double)}, with the options of {@link Window#all()}: {@code skipNaN()}, and
   * {@code minCount} as a warm-up.
   *
   * @param window {@code all()} or a calendar window, with any options
   * @param alpha the share of each new number; above 0, and at most 1
   * @param <T> the type of element
   * @return the statistic
   * @throws IllegalArgumentException if {@code alpha} is out of range, or the window is of another
   *     kind
   * @since 0.3.0
   */
  public static <T extends Number> WindowStatistic<T, Double> ewma(
      Window<? super T> window, double alpha) {
    return ewma(window, alpha, AS_DOUBLE);
  }

  /**
   * Like {@link #ewma(Window, double)}, of a number in each element.
   *
   * @param window {@code all()} or a calendar window, with any options
   * @param alpha the share of each new number; above 0, and at most 1
   * @param value reads an element's number
   * @param <T> the type of element
   * @return the statistic
   * @throws IllegalArgumentException if {@code alpha} is out of range, or the window is of another
   *     kind
   * @since 0.3.0
   */
  public static <T> WindowStatistic<T, Double> ewma(
      Window<? super T> window, double alpha, ToDoubleFunction<? super T> value) {
    notNull(window, "window").requireNoExpiry("ewma with an alpha");
    return WindowStatistic.of(
        "ewma[" + share(alpha, "alpha") + "]",
        window,
        spec -> Plans.recursiveMean(spec, notNull(value, "value"), alpha));
  }

  /**
   * The mean of the window's numbers, each weighted by {@code 2^(-age / halfLife)}. Equal and
   * out-of-order timestamps all count.
   *
   * <pre>
   * source         --9--0--|   one half-life apart
   * ewma(window)   --9--3--|
   * </pre>
   *
   * <p><strong>Accuracy:</strong> within 1e-12 of the same mean of the magnitudes, for up to 1,000
   * numbers a slice. A weight below 1e-300 of the newest may count as 0.
   *
   * <p><strong>Cost:</strong> that of {@link #movingSummary(Window)}.
   *
   * <p><strong>Demand and errors:</strong> as for every {@link WindowOperator}.
   *
   * @param window a time, event-time or calendar window
   * @param halfLife the age at which a number counts half; positive
   * @param <T> the type of element
   * @return the statistic
   * @throws IllegalArgumentException if {@code halfLife} is not positive, or the window does not go
   *     by time, or is {@link Window#holding holding}
   * @since 0.2.0
   */
  public static <T extends Number> WindowStatistic<T, Double> ewma(
      Window<? super T> window, Duration halfLife) {
    return ewma(window, halfLife, AS_DOUBLE);
  }

  /**
   * Like {@link #ewma(Window, Duration)}, of a number in each element.
   *
   * @param window a time, event-time or calendar window
   * @param halfLife the age at which a number counts half; positive
   * @param value reads an element's number
   * @param <T> the type of element
   * @return the statistic
   * @throws IllegalArgumentException if {@code halfLife} is not positive, or the window does not go
   *     by time, or is {@link Window#holding holding}
   * @since 0.2.0
   */
  public static <T> WindowStatistic<T, Double> ewma(
      Window<? super T> window, Duration halfLife, ToDoubleFunction<? super T> value) {
    notNull(window, "window").requireTime("ewma with a half-life");
    return WindowStatistic.of(
        "ewma[" + positive(halfLife, "halfLife") + "]",
        window,
        spec -> Plans.decayingMean(spec, notNull(value, "value"), halfLife));
  }

  /**
   * The least-squares line of y on x, with their correlation. It has no result until two different
   * x are in the window. {@link Window#skipNaN} skips a pair with a NaN in either.
   *
   * <p><strong>Cost:</strong> amortised O(1). A pair that has left leaves no trace, and a large
   * offset costs no digits.
   *
   * <p><strong>Demand and errors:</strong> as for every {@link WindowOperator}.
   *
   * @param window which elements count
   * @param x reads an element's x
   * @param y reads its y
   * @param <T> the type of element
   * @return the statistic
   * @throws IllegalArgumentException if the window is {@link Window#holding holding}
   * @since 0.4.0
   */
  public static <T> WindowStatistic<T, Regression> movingRegression(
      Window<? super T> window, ToDoubleFunction<? super T> x, ToDoubleFunction<? super T> y) {
    return WindowStatistic.of(
        "movingRegression",
        window,
        spec -> Plans.regression(spec, notNull(x, "x"), notNull(y, "y")));
  }

  /**
   * The {@link #movingRegression} on time, in seconds, with 0 at the newest element. So the slope
   * is the change for each second, and the intercept the fitted level there. A resolution does not
   * round those times. Over {@code count} and {@code all}, x counts elements.
   *
   * @param window which elements count
   * @param <T> the type of element
   * @return the statistic
   * @throws IllegalArgumentException if the window is {@link Window#holding holding}
   * @since 0.4.0
   */
  public static <T extends Number> WindowStatistic<T, Regression> trend(Window<? super T> window) {
    return trend(window, AS_DOUBLE);
  }

  /**
   * Like {@link #trend(Window)}, of a number that is read from each element.
   *
   * @param window which elements count
   * @param y reads an element's number
   * @param <T> the type of element
   * @return the statistic
   * @throws IllegalArgumentException if the window is {@link Window#holding holding}
   * @since 0.4.0
   */
  public static <T> WindowStatistic<T, Regression> trend(
      Window<? super T> window, ToDoubleFunction<? super T> y) {
    return WindowStatistic.of("trend", window, spec -> Plans.trend(spec, notNull(y, "y")));
  }

  // Of your own

  /**
   * Reduces the window from oldest to newest. The reducer must be associative and must not change
   * its arguments. It need not commute, and needs no identity or inverse.
   *
   * <pre>
   * source                           --a--b---c---|
   * movingReduce(count(2), concat)   --a--ab--bc--|
   * </pre>
   *
   * <p><strong>Cost:</strong> three to five calls of the reducer an element in order, amortised,
   * and a few hundred for one out of order. It keeps a value for each element, or for each slice.
   *
   * <p><strong>Errors:</strong> an element for which the reducer throws or returns null fails, and
   * the window stays as it was. If it throws for elements that are in the window already, new ones
   * are taken but results fail until the cause has left.
   *
   * <p><strong>Demand:</strong> as for every {@link WindowOperator}.
   *
   * @param window which elements count
   * @param reducer joins an older and a newer value
   * @param <T> the type of element
   * @return the statistic
   * @throws IllegalArgumentException if the window is {@link Window#holding holding}
   * @since 0.2.0
   */
  public static <T> WindowStatistic<T, T> movingReduce(
      Window<? super T> window, BinaryOperator<T> reducer) {
    return WindowStatistic.of(
        "movingReduce", window, spec -> Plans.reduction(spec, notNull(reducer, "reducer")));
  }

  /**
   * Like {@link #movingReduce(Window, BinaryOperator)}, of a value made from each element.
   *
   * @param window which elements count
   * @param mapper makes an element's value, once; a null result fails that element
   * @param reducer joins an older and a newer value
   * @param <T> the type of element
   * @param <A> the type of value
   * @return the statistic
   * @throws IllegalArgumentException if the window is {@link Window#holding holding}
   * @since 0.2.0
   */
  public static <T, A> WindowStatistic<T, A> movingReduce(
      Window<? super T> window,
      Function<? super T, ? extends A> mapper,
      BinaryOperator<A> reducer) {
    return WindowStatistic.of(
        "movingReduce",
        window,
        spec -> Plans.reduction(spec, notNull(mapper, "mapper"), notNull(reducer, "reducer")));
  }

  /**
   * Runs two statistics as one, so that one store and one consistent read serve both. An element
   * goes into both or, if it fails, into neither, with one reading of the clock. There is a result
   * when both have one. Nest it for up to 255.
   *
   * <pre>{@code
   * WindowStatistic<Integer, Integer> high = Watermarks.max(Window.count(20));
   * WindowStatistic<Integer, Integer> low = Watermarks.min(Window.count(20));
   * WindowStatistic<Integer, Integer> range = Watermarks.combine(high, low, (a, b) -> a - b);
   * }</pre>
   *
   * <pre>
   * source   --5--3--9--|
   * range    --0--2--6--|
   * </pre>
   *
   * <p><strong>Cost:</strong> that of both.
   *
   * <p><strong>Errors:</strong> the combiner runs when a result is needed. What it throws reaches
   * the reader and changes nothing: the element stays stored.
   *
   * <p><strong>Demand:</strong> as for every {@link WindowOperator}.
   *
   * @param first one statistic
   * @param second another, whose window may differ, but not in its scheduler
   * @param combiner makes the result, which must not be null
   * @param <T> the type of element
   * @param <A> the type of the first's result
   * @param <B> the type of the second's result
   * @param <R> the type of result
   * @return the statistic
   * @throws IllegalArgumentException if the schedulers differ, or there are more than 255
   *     statistics in all
   * @since 0.2.0
   */
  public static <T, A, B, R> WindowStatistic<T, R> combine(
      WindowStatistic<? super T, A> first,
      WindowStatistic<? super T, B> second,
      BiFunction<? super A, ? super B, ? extends R> combiner) {
    return WindowStatistic.combined(
        notNull(first, "first"), notNull(second, "second"), notNull(combiner, "combiner"));
  }

  /**
   * Like {@link #combine(WindowStatistic, WindowStatistic, BiFunction)}, for any number of
   * statistics. It has a result when all of them have one, and the same snapshot as the nested
   * form.
   *
   * @param parts at least one, whose windows may differ, but not in their scheduler
   * @param combiner makes the result, which must not be null
   * @param <T> the type of element
   * @param <R> the type of result
   * @return the statistic
   * @throws IllegalArgumentException if there are no parts, the schedulers differ, or there are
   *     more than 255 statistics in all
   * @since 0.4.0
   */
  public static <T, R> WindowStatistic<T, R> combine(
      List<? extends WindowStatistic<? super T, ?>> parts,
      Function<Results, ? extends R> combiner) {
    return WindowStatistic.listed(notNull(parts, "parts"), notNull(combiner, "combiner"));
  }

  /**
   * Like {@link #combine}, for a list: runs a statistic for each label, such as one over each of 1,
   * 5 and 15 minutes. The result is an immutable map, in the order of the labels, of those that
   * have a result. There is one when any has, so a key stays until its longest window is empty. A
   * snapshot holds the statistics in order, and not the labels.
   *
   * <pre>{@code
   * WindowStatistic<Integer, Map<Integer, Integer>> highs =
   *     Watermarks.each(List.of(2, 3), n -> Watermarks.slidingWindowMax(n));
   * }</pre>
   *
   * <pre>
   * source   --5--1------2----------|
   * highs    -----{2=5}--{2=2,3=5}--|
   * </pre>
   *
   * <p><strong>Cost:</strong> that of all of them.
   *
   * <p><strong>Demand and errors:</strong> as for {@link #combine}.
   *
   * @param labels distinct, and from 1 to 255
   * @param statistic gives the statistic for a label; it is called once for each, now
   * @param <T> the type of element
   * @param <K> the type of label
   * @param <R> the type of each statistic's result
   * @return the statistic
   * @throws IllegalArgumentException if the labels are none or not distinct, the schedulers differ,
   *     or there are more than 255 statistics in all
   * @since 0.3.0
   */
  public static <T, K, R> WindowStatistic<T, Map<K, R>> each(
      List<K> labels, Function<? super K, WindowStatistic<? super T, R>> statistic) {
    return WindowStatistic.labelled(notNull(labels, "labels"), notNull(statistic, "statistic"));
  }

  // Ways to run one

  /**
   * Emits the result whenever it changes by {@code equals}, because an element arrived or one
   * expired, and {@code Optional.empty()} when it ceases to exist. Nothing is emitted before the
   * first result.
   *
   * <pre>
   * source                --9----5---------------------|
   * live(timeMode(span))  --(9)---------(5)--()--------|
   *                         [   span    )
   * </pre>
   *
   * <p><strong>Cost:</strong> that of the statistic, and for a time window at most one pending
   * timer. A result that an expiry causes is emitted on the window's scheduler.
   *
   * <p><strong>Demand:</strong> requests unbounded. A subscriber that is busy or has no demand gets
   * the latest result when it is ready, so it never overflows. On completion that result is
   * delivered first.
   *
   * <p><strong>Errors:</strong> go out at once, ahead of an undelivered result. A scheduler that
   * rejects the timer fails the flow. Failing elements are treated as by a {@link WindowOperator}.
   *
   * <p><strong>Discards:</strong> an element that fails, and one that arrives after cancellation.
   *
   * @param statistic what to compute, over which window
   * @param <T> the type of element
   * @param <R> the type of result
   * @return the transformer
   */
  public static <T, R> Function<Flux<T>, Flux<Optional<R>>> live(
      WindowStatistic<? super T, ? extends R> statistic) {
    return WindowStatistic.<T, R>computationOf(statistic).live();
  }

  /**
   * Pairs each result with the element that led to it, so that a drawdown or a band is one {@code
   * map} or {@code filter} away.
   *
   * <pre>
   * source                      --5------3------|
   * withElement(countMode(2))   --[5,5]--[3,5]--|
   * </pre>
   *
   * <p><strong>Cost:</strong> that of the statistic, whose window includes the element.
   *
   * <p><strong>Demand and errors:</strong> as for every {@link WindowOperator}.
   *
   * @param statistic what to compute, over which window
   * @param <T> the type of element
   * @param <R> the type of result
   * @return the operator
   */
  public static <T, R> WindowOperator<T, Tuple2<T, R>> withElement(
      WindowStatistic<? super T, ? extends R> statistic) {
    return new WindowOperator<>(WindowStatistic.<T, R>computationOf(statistic).withElement());
  }

  /**
   * Pairs each element with the result as it stood just before, so that a reading is no part of its
   * own baseline. Over {@code count(n)} that is the previous n, and in time the window moves on
   * first. An element with no such result emits nothing.
   *
   * <pre>
   * source                      --5--3------9------|
   * withPrevious(countMode(2))  -----[3,5]--[9,5]--|
   * </pre>
   *
   * <p><strong>Cost:</strong> that of the statistic in a tracker.
   *
   * <p><strong>Demand and errors:</strong> as for every {@link WindowOperator}.
   *
   * @param statistic what to compute, over which window
   * @param <T> the type of element
   * @param <R> the type of result
   * @return the operator
   * @since 0.4.0
   */
  public static <T, R> WindowOperator<T, Tuple2<T, R>> withPrevious(
      WindowStatistic<? super T, ? extends R> statistic) {
    return new WindowOperator<>(WindowStatistic.<T, R>computationOf(statistic).withPrevious());
  }

  /**
   * Runs an operator with a window for each key, in source order and without {@code groupBy}. A key
   * whose {@link Window#time time} window has emptied is forgotten when the next element of any key
   * arrives. In event time, each key has a newest timestamp of its own.
   *
   * <pre>
   * source                 --a3--b8--a1--b9--|
   * perKey(.., allTime())  --a3--b8--a3--b9--|
   * </pre>
   *
   * <p><strong>Cost:</strong> that of the operator and a hash look-up. A key takes memory for what
   * its window holds.
   *
   * <p><strong>Demand and errors:</strong> as for every {@link WindowOperator}. An element that
   * would make more than 1,000,000 keys fails with an overflow error. In event time its key first
   * displaces the key that is furthest behind, if that one's newest timestamp is at least the span
   * before the element's.
   *
   * @param key reads an element's key; keys are compared by {@code equals}, and null fails that
   *     element
   * @param operator what to run for each key
   * @param <T> the type of element
   * @param <K> the type of key
   * @param <R> the type of result
   * @return the transformer
   */
  public static <T, K, R> Function<Flux<T>, Flux<Keyed<K, R>>> perKey(
      Function<? super T, ? extends K> key, WindowOperator<? super T, ? extends R> operator) {
    return perKey(key, operator, KeyLimits.DEFAULT.maxKeys(), KeyLimits.DEFAULT.idle());
  }

  /**
   * Like {@link #perKey(Function, WindowOperator)}, with a limit of your own, and forgetting keys
   * that are idle. To keep them, pass {@code ChronoUnit.FOREVER.getDuration()}. Forgetting a key
   * takes O(log keys), and uses no timer.
   *
   * @param key reads an element's key; keys are compared by {@code equals}, and null fails that
   *     element
   * @param operator what to run for each key
   * @param maxKeys how many keys may be held at once; positive
   * @param idle how long after its last element a key is forgotten, window and all; positive. It is
   *     measured on a time window's scheduler, and otherwise on {@code Schedulers.parallel()}.
   * @param <T> the type of element
   * @param <K> the type of key
   * @param <R> the type of result
   * @return the transformer
   * @throws IllegalArgumentException if {@code maxKeys} or {@code idle} is not positive
   */
  public static <T, K, R> Function<Flux<T>, Flux<Keyed<K, R>>> perKey(
      Function<? super T, ? extends K> key,
      WindowOperator<? super T, ? extends R> operator,
      int maxKeys,
      Duration idle) {
    return new KeyLimits(maxKeys, idle)
        .perKey(notNull(key, "key"), notNull(operator, "operator").transformer());
  }

  /**
   * Runs {@link #live} for each key, with the rules for keys of {@link #perKey(Function,
   * WindowOperator) perKey}. A key whose window has emptied, or that is forgotten, emits {@code
   * Optional.empty()}.
   *
   * <pre>
   * source                          --a9--b5-----------------|
   * livePerKey(.., timeMode(span))  --a9--b5------a()--b()---|
   * </pre>
   *
   * <p><strong>Cost:</strong> that of a {@link KeyedTracker}, and at most one pending timer for all
   * keys.
   *
   * <p><strong>Demand, errors and discards:</strong> as for {@code live}. A slow subscriber gets
   * the latest result of each key.
   *
   * @param key reads an element's key; keys are compared by {@code equals}, and null fails that
   *     element
   * @param statistic what to compute for each key
   * @param <T> the type of element
   * @param <K> the type of key
   * @param <R> the type of result
   * @return the transformer
   * @since 0.4.0
   */
  public static <T, K, R> Function<Flux<T>, Flux<Keyed<K, Optional<R>>>> livePerKey(
      Function<? super T, ? extends K> key, WindowStatistic<? super T, ? extends R> statistic) {
    return livePerKey(key, statistic, KeyLimits.DEFAULT.maxKeys(), KeyLimits.DEFAULT.idle());
  }

  /**
   * Like {@link #livePerKey(Function, WindowStatistic)}, with a limit of your own, and forgetting
   * keys that are idle.
   *
   * @param key reads an element's key
   * @param statistic what to compute for each key
   * @param maxKeys how many keys may be held at once; positive
   * @param idle how long after its last element a key is forgotten; positive
   * @param <T> the type of element
   * @param <K> the type of key
   * @param <R> the type of result
   * @return the transformer
   * @throws IllegalArgumentException if {@code maxKeys} or {@code idle} is not positive
   * @since 0.4.0
   */
  public static <T, K, R> Function<Flux<T>, Flux<Keyed<K, Optional<R>>>> livePerKey(
      Function<? super T, ? extends K> key,
      WindowStatistic<? super T, ? extends R> statistic,
      int maxKeys,
      Duration idle) {
    return new KeyLimits(maxKeys, idle)
        .livePerKey(notNull(key, "key"), WindowStatistic.<T, R>computationOf(statistic));
  }

  /**
   * Cuts time into periods of the window's span, counted from the epoch, and emits one result for
   * each: the statistic over just that period's elements. Results come in the order of their
   * periods, and a period without a result emits nothing.
   *
   * <p>A {@link Window#time time} window goes by its scheduler's wall clock, and a period closes at
   * its end, also in silence. In event time it closes once a timestamp is a grace past its end, or
   * with {@link Window#endingNow()} once the clock does. An element of a closed period is ignored.
   * The grace is twice the greatest lateness so far, and at most the shorter of a period and a
   * minute, so ordered input has no delay.
   *
   * <pre>
   * source                    --9--4--|--2-----|--------|--7--|
   * tumbling(timeMode(span))  --------9--------2--------------7|
   * </pre>
   *
   * <p><strong>Cost:</strong> that of the statistic, and at most one pending timer. An open period
   * keeps one partial result, and not its elements, except for exact quantiles and for {@code
   * movingReduce} in event time.
   *
   * <p><strong>Demand:</strong> requests 256 elements ahead, and no more while a result waits. So
   * slow demand holds the source back, and never overflows or drops a result.
   *
   * <p><strong>Errors:</strong> an error follows the results of the closed periods, and completion
   * emits the open ones. Failing elements are treated as by a {@link WindowOperator}.
   *
   * @param statistic over time, event-time or calendar windows that agree in kind and span; not
   *     {@code timeWeightedMean} or {@code holding()}, which reach across periods
   * @param <T> the type of element
   * @param <R> the type of result
   * @return the transformer
   * @throws IllegalArgumentException if the statistic cannot be cut into periods
   * @since 0.3.0
   */
  public static <T, R> Function<Flux<T>, Flux<PeriodResult<R>>> tumbling(
      WindowStatistic<? super T, ? extends R> statistic) {
    return tumbling(statistic, PeriodOptions.defaults());
  }

  /**
   * Like {@link #tumbling(WindowStatistic)}, with a fixed grace for late elements. More than
   * 100,000 open periods give an overflow error.
   *
   * @param statistic what to compute for each period
   * @param grace how long after its end a period closes; zero for a time window
   * @param <T> the type of element
   * @param <R> the type of result
   * @return the transformer
   * @throws IllegalArgumentException if {@code grace} is negative, the statistic cannot be cut into
   *     periods, or it goes by arrival and has a grace
   * @since 0.3.0
   */
  public static <T, R> Function<Flux<T>, Flux<PeriodResult<R>>> tumbling(
      WindowStatistic<? super T, ? extends R> statistic, Duration grace) {
    return tumbling(statistic, PeriodOptions.defaults().grace(grace));
  }

  /**
   * Like {@link #tumbling(WindowStatistic)}, with a result for each key of each period. In event
   * time each key has its own time, so no device's clock or backlog costs another anything. A quiet
   * key runs on at the pace of the others, the shorter of a period and a minute behind. {@link
   * PeriodOptions#sharedClock()} gives all keys one time instead. More than 1,000,000 keys with an
   * open period give an overflow error. Any other key only remembers what it has emitted, and gives
   * way at that limit.
   *
   * @param key reads an element's key; keys are compared by {@code equals}, and null fails that
   *     element
   * @param statistic what to compute for each key and period
   * @param <T> the type of element
   * @param <K> the type of key
   * @param <R> the type of result
   * @return the transformer
   * @throws IllegalArgumentException if the statistic cannot be cut into periods
   * @since 0.3.0
   */
  public static <T, K, R> Function<Flux<T>, Flux<Keyed<K, PeriodResult<R>>>> tumblingPerKey(
      Function<? super T, ? extends K> key, WindowStatistic<? super T, ? extends R> statistic) {
    return tumblingPerKey(key, statistic, PeriodOptions.defaults());
  }

  /**
   * Like {@link #tumblingPerKey(Function, WindowStatistic)}, with a fixed grace for late elements.
   *
   * @param key reads an element's key
   * @param statistic what to compute for each key and period
   * @param grace how long after its end a period closes; zero for a time window
   * @param <T> the type of element
   * @param <K> the type of key
   * @param <R> the type of result
   * @return the transformer
   * @throws IllegalArgumentException if {@code grace} is negative, the statistic cannot be cut into
   *     periods, or it goes by arrival and has a grace
   * @since 0.3.0
   */
  public static <T, K, R> Function<Flux<T>, Flux<Keyed<K, PeriodResult<R>>>> tumblingPerKey(
      Function<? super T, ? extends K> key,
      WindowStatistic<? super T, ? extends R> statistic,
      Duration grace) {
    return tumblingPerKey(key, statistic, grace, KeyLimits.DEFAULT.maxKeys());
  }

  /**
   * Like {@link #tumblingPerKey(Function, WindowStatistic, Duration)}, with a limit of your own.
   *
   * @param key reads an element's key
   * @param statistic what to compute for each key and period
   * @param grace how long after its end a period closes; zero for a time window
   * @param maxKeys how many keys may have an open period at once; positive
   * @param <T> the type of element
   * @param <K> the type of key
   * @param <R> the type of result
   * @return the transformer
   * @throws IllegalArgumentException if {@code grace} is negative, {@code maxKeys} is not positive,
   *     the statistic cannot be cut into periods, or it goes by arrival and has a grace
   * @since 0.3.0
   */
  public static <T, K, R> Function<Flux<T>, Flux<Keyed<K, PeriodResult<R>>>> tumblingPerKey(
      Function<? super T, ? extends K> key,
      WindowStatistic<? super T, ? extends R> statistic,
      Duration grace,
      int maxKeys) {
    return tumblingPerKey(key, statistic, PeriodOptions.defaults().grace(grace).maxKeys(maxKeys));
  }

  /**
   * Like {@link #tumbling(WindowStatistic)}, with options.
   *
   * @param statistic what to compute for each period
   * @param options when a period closes
   * @param <T> the type of element
   * @param <R> the type of result
   * @return the transformer
   * @throws IllegalArgumentException if the statistic cannot be cut into periods, or the options
   *     are not for its kind of window
   * @since 0.4.0
   */
  public static <T, R> Function<Flux<T>, Flux<PeriodResult<R>>> tumbling(
      WindowStatistic<? super T, ? extends R> statistic, PeriodOptions options) {
    return Tumbling.of(
        WindowStatistic.<T, R>computationOf(statistic), notNull(options, "options").settings);
  }

  /**
   * Like {@link #tumblingPerKey(Function, WindowStatistic)}, with options.
   *
   * @param key reads an element's key
   * @param statistic what to compute for each period and key
   * @param options when a period closes, and how many keys there may be
   * @param <T> the type of element
   * @param <K> the type of key
   * @param <R> the type of result
   * @return the transformer
   * @throws IllegalArgumentException if the statistic cannot be cut into periods, or the options
   *     are not for its kind of window
   * @since 0.4.0
   */
  public static <T, K, R> Function<Flux<T>, Flux<Keyed<K, PeriodResult<R>>>> tumblingPerKey(
      Function<? super T, ? extends K> key,
      WindowStatistic<? super T, ? extends R> statistic,
      PeriodOptions options) {
    return Tumbling.perKey(
        notNull(key, "key"),
        WindowStatistic.<T, R>computationOf(statistic),
        notNull(options, "options").settings);
  }

  /**
   * Like {@link #tumbling(WindowStatistic)}, and also emits the periods without a result, as {@code
   * Optional.empty()}. It starts at the first element's period, or at the subscription's if the
   * window goes by arrival. Where a clock closes periods, the empty ones come on time.
   *
   * <pre>
   * source                       --9--4--|--------|--7--|
   * everyPeriod(timeMode(span))  --------(9)------()----(7)|
   * </pre>
   *
   * <p><strong>Cost:</strong> that of {@code tumbling}. Empty periods are made on demand.
   *
   * <p>The gap before a leap in event time is filled once another element confirms the leap, or it
   * closes. A gap of more than 100,000 periods is left unfilled, and logged.
   *
   * @param statistic what to compute for each period
   * @param <T> the type of element
   * @param <R> the type of result
   * @return the transformer
   * @throws IllegalArgumentException if the statistic cannot be cut into periods
   * @since 0.4.0
   */
  public static <T, R> Function<Flux<T>, Flux<PeriodResult<Optional<R>>>> everyPeriod(
      WindowStatistic<? super T, ? extends R> statistic) {
    return everyPeriod(statistic, PeriodOptions.defaults());
  }

  /**
   * Like {@link #everyPeriod(WindowStatistic)}, with options.
   *
   * @param statistic what to compute for each period
   * @param options when a period closes
   * @param <T> the type of element
   * @param <R> the type of result
   * @return the transformer
   * @throws IllegalArgumentException if the statistic cannot be cut into periods, or the options
   *     are not for its kind of window
   * @since 0.4.0
   */
  public static <T, R> Function<Flux<T>, Flux<PeriodResult<Optional<R>>>> everyPeriod(
      WindowStatistic<? super T, ? extends R> statistic, PeriodOptions options) {
    return Tumbling.everyPeriod(
        WindowStatistic.<T, R>computationOf(statistic), notNull(options, "options").settings);
  }

  // Across keys

  /**
   * Emits the k keys with the highest results, the highest first, each time that list changes. That
   * includes when a result falls on time, and when the list empties. A NaN is no result, and among
   * equals the key that came first leads.
   *
   * <p>In event time each key has its own time. A quiet one runs on at the pace of the others or,
   * while all are quiet, at that of {@code Schedulers.parallel()}.
   *
   * <p><strong>Cost:</strong> that of the statistic and O(log keys), and O(k) for an element that
   * changes the list. More than 1,000,000 keys with a result give an overflow error.
   *
   * <p><strong>Demand:</strong> requests unbounded, and a slow subscriber gets the latest list.
   *
   * @param key gives an element's key; a null result fails that element
   * @param statistic what to compute for each key, over which window
   * @param k how many keys; from 1 to 1,000
   * @param <T> the type of element
   * @param <K> the type of key
   * @param <R> the type of result
   * @return the transformer
   * @throws IllegalArgumentException if {@code k} is out of range
   * @since 0.5.0
   */
  public static <T, K, R extends Comparable<? super R>>
      Function<Flux<T>, Flux<List<Keyed<K, R>>>> topKeys(
          Function<? super T, ? extends K> key,
          WindowStatistic<? super T, ? extends R> statistic,
          int k) {
    return Watermarks.<T, K, R>topKeys(key, statistic, k, Comparator.<R>naturalOrder());
  }

  /**
   * Like {@link #topKeys(Function, WindowStatistic, int)}, in an order of your own.
   *
   * @param key gives an element's key; a null result fails that element
   * @param statistic what to compute for each key, over which window
   * @param k how many keys; from 1 to 1,000
   * @param order ranks the results; a reversed one gives the lowest keys
   * @param <T> the type of element
   * @param <K> the type of key
   * @param <R> the type of result
   * @return the transformer
   * @throws IllegalArgumentException if {@code k} is out of range
   * @since 0.5.0
   */
  public static <T, K, R> Function<Flux<T>, Flux<List<Keyed<K, R>>>> topKeys(
      Function<? super T, ? extends K> key,
      WindowStatistic<? super T, ? extends R> statistic,
      int k,
      Comparator<? super R> order) {
    return WindowStatistic.<T, R>computationOf(statistic)
        .topKeys(notNull(key, "key"), Watermarks.<R>by(order), requireFew(k));
  }

  /**
   * The exact number of different elements in the window, by {@code equals}.
   *
   * <p><strong>Cost:</strong> O(1), and O(log n) for an element that is out of order. It keeps one
   * entry for each value, and those count towards {@link Window#maxRetained}.
   *
   * @param window which elements count
   * @param <T> the type of element
   * @return the statistic
   * @throws IllegalArgumentException for a window of {@linkplain Window#holding levels}
   * @since 0.5.0
   */
  public static <T> WindowStatistic<T, Long> distinctCount(Window<? super T> window) {
    return WindowStatistic.of(
        "distinctCount", window, spec -> Plans.distinctCount(window.specOfValues(), null));
  }

  /**
   * Like {@link #distinctCount(Window)}, for a value of each element.
   *
   * @param window which elements count
   * @param value gives it; a null result fails that element. It must not change while it is held.
   * @param <T> the type of element
   * @return the statistic
   * @throws IllegalArgumentException for a window of {@linkplain Window#holding levels}
   * @since 0.5.0
   */
  public static <T> WindowStatistic<T, Long> distinctCount(
      Window<? super T> window, Function<? super T, ?> value) {
    return WindowStatistic.of(
        "distinctCount",
        window,
        spec -> Plans.distinctCount(window.specOfValues(), notNull(value, "value")));
  }

  // Alarms

  /**
   * Runs a statistic, and emits when an alarm on it fires or clears. The result is judged at each
   * element and at each expiry. One that moves with time alone, such as a rate, is also judged each
   * sixtieth of the span. An empty window's {@code rate} or {@code distinctCount} is 0, once a span
   * has passed since the start.
   *
   * <p>Over event time, waits and events go by the timestamps, so a replay gives the events that a
   * live run would have given, with their dates. While the source has been asked and gives nothing,
   * event time runs on by the alarm's scheduler, the shorter of the span and a minute behind. Over
   * other windows the time is that of the window's scheduler, or else of the alarm's.
   *
   * <p><strong>Demand:</strong> over event time a slow subscriber holds the source back, and loses
   * no event. Over other windows it is as in {@link Alarm#watch}.
   *
   * <p><strong>Errors:</strong> an error follows the waiting events. A rule that throws fails its
   * element, which stays stored.
   *
   * @param statistic what to compute, over which window
   * @param alarm when to fire
   * @param <T> the type of element
   * @param <R> the type of result
   * @return the transformer
   * @since 0.5.0
   */
  public static <T, R> Function<Flux<T>, Flux<AlarmEvent<R>>> alarm(
      WindowStatistic<? super T, ? extends R> statistic, Alarm<? super R> alarm) {
    return KeyedAlarms.single(
        WindowStatistic.<T, R>computationOf(statistic), notNull(alarm, "alarm").described());
  }

  /**
   * Like {@link #alarm} for each key, with one timer. In event time each key has its own time, and
   * a quiet one runs on at the pace of the others.
   *
   * @param key gives an element's key; a null result fails that element
   * @param statistic what to compute for each key, over which window
   * @param alarm when to fire
   * @param <T> the type of element
   * @param <K> the type of key
   * @param <R> the type of result
   * @return the transformer
   * @since 0.5.0
   */
  public static <T, K, R> KeyedAlarm<T, K, R> alarmPerKey(
      Function<? super T, ? extends K> key,
      WindowStatistic<? super T, ? extends R> statistic,
      Alarm<? super R> alarm) {
    return new KeyedAlarm<>(
        KeyedAlarms.<T, K, R>of(
            notNull(key, "key"),
            WindowStatistic.computationOf(statistic),
            notNull(alarm, "alarm").described()));
  }

  /**
   * Like {@link #alarmPerKey(Function, WindowStatistic, Alarm)}, with a rule for each key.
   *
   * @param key gives an element's key; a null result fails that element
   * @param statistic what to compute for each key, over which window
   * @param alarmOfKey is asked once, until the key is forgotten; a null result fails that element.
   *     Unless the window has a scheduler, all its alarms must have the same one.
   * @param <T> the type of element
   * @param <K> the type of key
   * @param <R> the type of result
   * @return the transformer
   * @since 0.5.0
   */
  public static <T, K, R> KeyedAlarm<T, K, R> alarmPerKey(
      Function<? super T, ? extends K> key,
      WindowStatistic<? super T, ? extends R> statistic,
      Function<? super K, ? extends Alarm<? super R>> alarmOfKey) {
    notNull(alarmOfKey, "alarmOfKey");
    return new KeyedAlarm<>(
        KeyedAlarms.<T, K, R>ofEach(
            notNull(key, "key"),
            WindowStatistic.computationOf(statistic),
            name ->
                requireNonNull(alarmOfKey.apply(name), "alarmOfKey returned null").described()));
  }

  private static <T> WindowStatistic<T, MinMax<T>> bothExtremes(
      Window<? super T> window, Order<T> order) {
    return WindowStatistic.ofLevels("minMax", window, spec -> Plans.bothExtremes(spec, order));
  }

  private static <T> WindowStatistic<T, List<T>> best(
      Window<? super T> window, int k, Order<T> order) {
    int few = requireFew(k);
    return WindowStatistic.of("top[" + few + "]", window, spec -> Plans.top(spec, order, few));
  }

  private static Window<Object> last(int n) {
    return Window.count(positive(n, "n"));
  }

  private static <T> Order<T> by(Comparator<? super T> order) {
    return Order.of(notNull(order, "order"));
  }

  private static int requireFew(int k) {
    if (k < 1 || k > 1000) {
      throw Arguments.invalid("k", "from 1 to 1000", k);
    }
    return k;
  }
}
