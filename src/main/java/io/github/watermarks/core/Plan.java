package io.github.watermarks.core;

import io.github.watermarks.core.order.Order;
import io.github.watermarks.core.state.OperatorState;
import io.github.watermarks.core.state.WindowState;
import io.github.watermarks.core.window.WindowSpec;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An immutable description of how to run a statistic.
 *
 * @param terms the statistics that it combines, or just the one
 * @param windowStates makes an empty state that can be read, shared and saved
 * @param operatorStates makes an empty state for an operator, which may be a faster one
 * @param order that of a max or min, whose window states have a floor
 */
public record Plan<T, R>(
    List<Term> terms,
    Supplier<WindowState<T, R>> windowStates,
    Supplier<? extends OperatorState<T, R>> operatorStates,
    @Nullable Order<T> order) {

  /** How many statistics can be combined. */
  public static final int MOST_TERMS = 255;

  /**
   * One statistic over one window.
   *
   * @param statistic its name in a snapshot, which never changes
   * @param outlastsWindow whether it still has a result when its window is empty
   * @param mapsElements whether the objects that it keeps may be of another type than the elements
   */
  public record Term(
      String statistic, WindowSpec<?> window, boolean outlastsWindow, boolean mapsElements) {}

  public boolean isClocked() {
    return terms.stream().anyMatch(term -> term.window().isClocked());
  }

  /** Whether an element would change nothing beside a window state's floor. */
  public boolean isMoot(T element, T floor) {
    return order != null && order.isMoot(element, floor);
  }

  @SuppressWarnings("unchecked") // a plan only consumes its T, and only produces its R
  public static <T, R> Plan<T, R> narrow(Plan<? super T, ? extends R> plan) {
    return (Plan<T, R>) plan;
  }

  Plan<T, R> withOperatorStates(Supplier<? extends OperatorState<T, R>> faster) {
    return new Plan<>(terms, windowStates, faster, order);
  }
}
