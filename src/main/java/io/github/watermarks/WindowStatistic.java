package io.github.watermarks;

import static io.github.watermarks.internal.Arguments.invalid;
import static io.github.watermarks.internal.Arguments.notNull;

import com.google.errorprone.annotations.CheckReturnValue;
import io.github.watermarks.internal.operator.Computation;
import io.github.watermarks.internal.plan.Compositions;
import io.github.watermarks.internal.plan.Plan;
import io.github.watermarks.internal.plan.Plans;
import io.github.watermarks.internal.scheduler.Timing;
import io.github.watermarks.internal.statistic.extreme.Order;
import io.github.watermarks.internal.window.WindowSpec;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * A {@link WindowOperator} that also has a current value between elements, and so can run in {@link
 * Watermarks#live}, {@link Watermarks#combine} or a {@link Tracker}. Get one from {@link
 * Watermarks}.
 *
 * @param <T> the type of element
 * @param <R> the type of result
 * @since 0.1.0
 */
@CheckReturnValue
public final class WindowStatistic<T, R> extends WindowOperator<T, R> {

  private final Plan<T, R> plan;

  WindowStatistic(String name, Timing timing, Plan<T, R> plan) {
    super(new Computation<>(name, timing, plan).results());
    this.plan = plan;
  }

  /**
   * Applies a function to each result, such as {@code Summary::mean}. A live flow then compares the
   * mapped results. It costs no fast path, and is no part of a snapshot.
   *
   * <p><strong>Errors:</strong> the mapper runs when a result is needed. What it throws reaches the
   * reader and changes nothing: the element stays stored.
   *
   * @param mapper makes the new result, which must not be null
   * @param <U> the type of element
   * @param <S> the type of the new result
   * @return the statistic
   * @since 0.4.0
   */
  public <U extends T, S> WindowStatistic<U, S> map(Function<? super R, ? extends S> mapper) {
    return new WindowStatistic<>(
        this + ".map()",
        timing(),
        Compositions.<U, R, S>mapped(Plan.narrow(plan), notNull(mapper, "mapper")));
  }

  /** Runs the plan that {@code planner} makes for the window. */
  static <T, R> WindowStatistic<T, R> of(
      String name, Window<? super T> window, Function<WindowSpec<? super T>, Plan<T, R>> planner) {
    if (notNull(window, "window").spec().kind().holdsLatest()) {
      throw new IllegalArgumentException(
          "holding() is for max, min, minMax, new marks and timeWeightedMean, not for " + name);
    }
    return ofLevels(name, window, planner);
  }

  /** The same, for a statistic that also takes a window of {@linkplain Window#holding levels}. */
  static <T, R> WindowStatistic<T, R> ofLevels(
      String name, Window<? super T> window, Function<WindowSpec<? super T>, Plan<T, R>> planner) {
    Plan<T, R> plan = planner.apply(notNull(window, "window").spec());
    return new WindowStatistic<>(name + "(" + window + ")", window.timing(), plan);
  }

  /** The max or, in an inverted order, the min. */
  static <T> WindowStatistic<T, T> extreme(Window<? super T> window, Order<T> order) {
    return ofLevels(order.isInverted() ? "min" : "max", window, spec -> Plans.extreme(spec, order));
  }

  static <T, A, B, R> WindowStatistic<T, R> combined(
      WindowStatistic<? super T, A> first,
      WindowStatistic<? super T, B> second,
      BiFunction<? super A, ? super B, ? extends R> combiner) {
    requireFewEnough(first.plan.terms().size() + second.plan.terms().size());
    return new WindowStatistic<>(
        "combine(" + first + ", " + second + ")",
        first.timing().and(second.timing()),
        Compositions.<T, A, B, R>combined(
            Plan.narrow(first.plan), Plan.narrow(second.plan), combiner));
  }

  static <T, R> WindowStatistic<T, R> listed(
      List<? extends WindowStatistic<? super T, ?>> given,
      Function<Results, ? extends R> combiner) {
    if (given.isEmpty()) {
      throw invalid("parts", "at least one", given);
    }
    requireFewEnough(given.size());
    List<WindowStatistic<? super T, ?>> parts = new ArrayList<>();
    given.forEach(part -> parts.add(notNull(part, "each of parts")));
    Map<WindowStatistic<?, ?>, Integer> places = new LinkedHashMap<>();
    for (int i = 0; i < parts.size(); i++) {
      places.putIfAbsent(parts.get(i), i);
    }
    List<Plan<T, Object>> plans =
        parts.stream().map(part -> Plan.<T, Object>narrow(part.plan)).toList();
    return ofParts(
        "combine",
        parts,
        Compositions.<T, R>listed(
            plans, results -> combiner.apply(new PartResults(places, results))));
  }

  static <T, K, R> WindowStatistic<T, Map<K, R>> labelled(
      List<K> labels, Function<? super K, WindowStatistic<? super T, R>> statisticOf) {
    requireFewEnough(labels.size());
    List<K> distinct =
        labels.stream().map(label -> notNull(label, "each of labels")).distinct().toList();
    if (labels.isEmpty() || distinct.size() < labels.size()) {
      throw invalid("labels", "distinct, and at least one", labels);
    }
    List<WindowStatistic<? super T, R>> parts = new ArrayList<>();
    distinct.forEach(
        label -> parts.add(notNull(statisticOf.apply(label), "the statistic for " + label)));
    return ofParts(
        "each",
        parts,
        Compositions.labelled(
            distinct, parts.stream().map(part -> Plan.<T, R>narrow(part.plan)).toList()));
  }

  private static <T, R> WindowStatistic<T, R> ofParts(
      String name, List<? extends WindowStatistic<?, ?>> parts, Plan<T, R> plan) {
    requireFewEnough(plan.terms().size());
    return new WindowStatistic<>(
        parts.stream().map(Object::toString).collect(Collectors.joining(", ", name + "(", ")")),
        parts.stream().map(WindowStatistic::timing).reduce(Timing::and).orElseThrow(),
        plan);
  }

  static <T, R> Computation<T, R> computationOf(WindowStatistic<? super T, ? extends R> statistic) {
    return new Computation<>(
        notNull(statistic, "statistic").toString(),
        statistic.timing(),
        Plan.narrow(statistic.plan));
  }

  private Timing timing() {
    return transformer().description().timing();
  }

  private static void requireFewEnough(int terms) {
    if (terms > Plan.MOST_TERMS) {
      throw invalid("the number of combined statistics", "at most " + Plan.MOST_TERMS, terms);
    }
  }

  /** The results of some parts, in their order. */
  private record PartResults(Map<WindowStatistic<?, ?>, Integer> places, List<Object> results)
      implements Results {
    @Override
    @SuppressWarnings("unchecked") // each result is that of the part in its place
    public <R> R of(WindowStatistic<?, R> part) {
      Integer place = places.get(notNull(part, "part"));
      if (place == null) {
        throw invalid(
            "part", "one of the very objects that were combined, " + places.keySet(), part);
      }
      return (R) results.get(place);
    }
  }
}
