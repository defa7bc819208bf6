package io.github.watermarks;

import com.google.errorprone.annotations.CheckReturnValue;
import io.github.watermarks.internal.flux.PacedTransformer;
import io.github.watermarks.internal.plan.Plans;
import io.github.watermarks.internal.statistic.extreme.Order;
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

  private final PacedTransformer<T, R> transformer;

  WindowOperator(PacedTransformer<T, R> transformer) {
    this.transformer = transformer;
  }

  /** The filter for new highs or, in an inverted order, for new lows. */
  static <T> WindowOperator<T, T> newMarks(Window<? super T> window, Order<T> order) {
    WindowStatistic<T, T> mark = WindowStatistic.extreme(window, order);
    String name = (order.isInverted() ? "newLow(" : "newHigh(") + window + ")";
    return new WindowOperator<>(
        WindowStatistic.<T, T>computationOf(mark)
            .paced(name, "newMarks", Plans.newMarks(window.spec(), order), true));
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
    return transformer.apply(source);
  }

  /** Describes the operator for people, as in {@code max(count(20))}. */
  @Override
  public final String toString() {
    return transformer.toString();
  }

  final PacedTransformer<T, R> transformer() {
    return transformer;
  }
}
