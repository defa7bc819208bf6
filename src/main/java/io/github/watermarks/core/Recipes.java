package io.github.watermarks.core;

import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;

/** The way into the core: picks the algorithm for a statistic over a window. */
public final class Recipes {

  private Recipes() {}

  /** The best element by {@code order}. */
  public static <T> Recipe<Accumulator<T, T>> extreme(
      WindowSpec<? super T> window, Order<T> order) {
    if (window.size() > 0 && order.isNatural()) {
      return clock -> new BlockExtreme<>(order, window.size(), window.minCount());
    }
    return mark(window, order);
  }

  /** Like {@link #extreme}, with a {@link Accumulator#store} that tells of new marks. */
  public static <T> Recipe<Accumulator<T, T>> mark(WindowSpec<? super T> window, Order<T> order) {
    return sliding(window, () -> best(window, order));
  }

  /** The elements that set a new mark by {@code order}. */
  public static <T> Recipe<Step<T, T>> newMarks(WindowSpec<? super T> window, Order<T> order) {
    Recipe<Accumulator<T, T>> marks = mark(window, order);
    return clock -> {
      Accumulator<T, T> mark = marks.open(clock);
      return element -> mark.store(element) ? element : null;
    };
  }

  /** The worst and the best element by {@code order}. */
  public static <T, R> Recipe<Accumulator<T, R>> bothExtremes(
      WindowSpec<? super T> window, Order<T> order, BiFunction<T, T, R> pairing) {
    return sliding(
        window,
        () -> new BothExtremes<>(best(window, order.inverted()), best(window, order), pairing));
  }

  public static <T, R> Recipe<Accumulator<T, R>> summary(
      WindowSpec<? super T> window,
      ToDoubleFunction<? super T> valueOf,
      SummaryFactory<R> factory) {
    return folded(window, valueOf, () -> new SummaryFold<>(window.size(), factory));
  }

  public static <T> Recipe<Accumulator<T, Double>> sumOfSquares(
      WindowSpec<? super T> window, ToDoubleFunction<? super T> valueOf) {
    return folded(window, valueOf, SquaresFold::new);
  }

  public static <T> Recipe<Accumulator<T, Double>> quantile(
      WindowSpec<? super T> window, ToDoubleFunction<? super T> valueOf, double q) {
    return numbers(window, valueOf, () -> new Quantile(q));
  }

  /** Each result of {@code steps} together with its element. */
  public static <T, V, R> Recipe<Step<T, R>> withElement(
      Recipe<? extends Step<? super T, ? extends V>> steps, BiFunction<T, V, R> pairing) {
    return clock -> {
      Step<? super T, ? extends V> step = steps.open(clock);
      return element -> {
        V value = step.next(element);
        return value == null ? null : pairing.apply(element, value);
      };
    };
  }

  private static <T> Aggregate<T, T> best(WindowSpec<?> window, Order<T> order) {
    return window.size() > 0
        ? new CountExtreme<>(order, window.size())
        : new Extreme<>(order, window);
  }

  private static <T, R> Recipe<Accumulator<T, R>> folded(
      WindowSpec<? super T> window, ToDoubleFunction<? super T> valueOf, Supplier<Fold<R>> fold) {
    if (window.isEndless()) {
      return sliding(window, () -> new RunningFold<>(valueOf, fold.get()));
    }
    return numbers(window, valueOf, () -> new TwoStacks<>(fold.get()));
  }

  private static <T, R> Recipe<Accumulator<T, R>> numbers(
      WindowSpec<? super T> window,
      ToDoubleFunction<? super T> valueOf,
      Supplier<NumberSequence<R>> sequence) {
    if (window.size() > 0) {
      return sliding(window, () -> new CountNumbers<>(valueOf, sequence.get(), window.size()));
    }
    return sliding(window, () -> new Numbers<>(valueOf, sequence.get(), window.maxRetained()));
  }

  private static <T, R> Recipe<Accumulator<T, R>> sliding(
      WindowSpec<? super T> window, Supplier<Aggregate<T, R>> aggregate) {
    return clock -> new Sliding<>(window.timeline(clock), aggregate.get());
  }
}
