package io.github.watermarks;

import static io.github.watermarks.internal.Arguments.notNull;

import com.google.errorprone.annotations.CheckReturnValue;
import io.github.watermarks.internal.flux.FluxPaced;
import io.github.watermarks.internal.plan.Plans;
import io.github.watermarks.internal.plan.Term;
import io.github.watermarks.internal.scheduler.Timing;
import io.github.watermarks.internal.statistic.extreme.Order;
import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.timeline.OperatorState;
import java.util.List;
import java.util.function.Function;
import reactor.core.publisher.Flux;

/**
 * A transformer that gives at most one result for each element, for {@link Flux#transform}. Get one
 * from {@link Watermarks}.
 *
 * <p>It is an immutable description, and can be shared. Each subscription, and so each {@code
 * retry}, starts with an empty window, and lets go of it when it ends.
 *
 * <p><strong>Demand:</strong> follows downstream demand, buffers no results, and asks for one more
 * element whenever one gives no result.
 *
 * <p><strong>Errors:</strong> an error from upstream passes through. If a comparator or function
 * throws, or the window would pass {@link Window#maxRetained}, the source is cancelled and the flow
 * fails. Under {@code onErrorContinue} that element is skipped, and the window is as it was.
 *
 * <p><strong>Discards:</strong> an element that fails, one that arrives after cancellation, and one
 * that {@code newHigh} or {@code newLow} holds back. Elements are not discarded as they leave the
 * window, since they may have been emitted.
 *
 * @param <T> the type of element
 * @param <R> the type of result
 * @since 0.1.0
 */
@CheckReturnValue
public sealed class WindowOperator<T, R> implements Function<Flux<T>, Flux<R>>
    permits WindowStatistic {

  private final String name;
  private final Timing timing;
  private final List<Term<T>> terms;
  private final Function<Origin, ? extends OperatorState<T, R>> operatorStates;
  private final boolean filters;

  WindowOperator(
      String name,
      Timing timing,
      List<Term<T>> terms,
      Function<Origin, ? extends OperatorState<T, R>> operatorStates,
      boolean filters) {
    this.name = name;
    this.timing = timing;
    this.terms = terms;
    this.operatorStates = operatorStates;
    this.filters = filters;
  }

  /** The filter for new highs or, in an inverted order, for new lows. */
  static <T> WindowOperator<T, T> newMarks(Window<? super T> window, Order<T> order) {
    WindowStatistic<T, T> mark = WindowStatistic.extreme(window, order);
    return new WindowOperator<>(
        (order.isInverted() ? "newLow(" : "newHigh(") + window + ")",
        mark.timing(),
        mark.terms(),
        Plans.newMarks(window.spec(), order),
        true);
  }

  /**
   * Applies this operator. {@code source.transform(operator)} calls this, and adds Reactor's
   * assembly hooks.
   *
   * @param source the elements
   * @return the results
   */
  @Override
  public final Flux<R> apply(Flux<T> source) {
    return new FluxPaced<>(notNull(source, "source"), name, operatorStates, timing::open, filters);
  }

  /** Describes the operator for people, as in {@code max(count(20))}. */
  @Override
  public final String toString() {
    return name;
  }

  final Timing timing() {
    return timing;
  }

  final List<Term<T>> terms() {
    return terms;
  }

  final Function<Origin, ? extends OperatorState<T, R>> operatorStates() {
    return operatorStates;
  }

  /** Whether its results are some of the elements, and the others are discarded. */
  final boolean filters() {
    return filters;
  }
}
