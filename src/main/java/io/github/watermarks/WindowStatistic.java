package io.github.watermarks;

import static io.github.watermarks.Arguments.invalid;
import static io.github.watermarks.Arguments.notNull;

import io.github.watermarks.core.Plan;
import io.github.watermarks.core.Plans;
import io.github.watermarks.core.order.Order;
import io.github.watermarks.core.window.WindowSpec;
import io.github.watermarks.tracker.time.Timing;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * A {@link WindowOperator} that also has a current value between elements, and so can run in {@link
 * Watermarks#live}, {@link Watermarks#combine} or a {@link Tracker}. Get one from {@link
 * Watermarks}.
 *
 * @param <T> the type of element
 * @param <R> the type of result
 */
public final class WindowStatistic<T, R> extends WindowOperator<T, R> {

  private final Plan<T, R> plan;

  WindowStatistic(String name, Timing timing, Plan<T, R> plan) {
    super(name, timing, plan.terms(), plan.operatorStates(), false);
    this.plan = plan;
  }

  /** Runs the plan that {@code planner} makes for the window. */
  static <T, R> WindowStatistic<T, R> of(
      String name, Window<? super T> window, Function<WindowSpec<? super T>, Plan<T, R>> planner) {
    Plan<T, R> plan = planner.apply(notNull(window, "window").spec());
    return new WindowStatistic<>(name + "(" + window + ")", window.timing(), plan);
  }

  /** The max or, in an inverted order, the min. */
  static <T> WindowStatistic<T, T> extreme(Window<? super T> window, Order<T> order) {
    return of(order.isInverted() ? "min" : "max", window, spec -> Plans.extreme(spec, order));
  }

  static <T, A, B, R> WindowStatistic<T, R> combined(
      WindowStatistic<? super T, A> first,
      WindowStatistic<? super T, B> second,
      BiFunction<? super A, ? super B, ? extends R> combiner) {
    int terms = first.terms().size() + second.terms().size();
    if (terms > Plan.MOST_TERMS) {
      throw invalid("the number of combined statistics", "at most " + Plan.MOST_TERMS, terms);
    }
    return new WindowStatistic<>(
        "combine(" + first + ", " + second + ")",
        first.timing().and(second.timing()),
        Plans.<T, A, B, R>combined(Plan.narrow(first.plan), Plan.narrow(second.plan), combiner));
  }

  Plan<T, R> plan() {
    return plan;
  }
}
