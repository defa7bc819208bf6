package io.github.watermarks.internal.plan;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import io.github.watermarks.internal.statistic.StatisticState;
import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.timeline.OperatorState;
import io.github.watermarks.internal.timeline.Timelines;
import io.github.watermarks.internal.timeline.WindowState;
import io.github.watermarks.internal.window.WindowKind;
import io.github.watermarks.internal.window.WindowSpec;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * An immutable description of how to run a statistic.
 *
 * @param terms the statistics that it combines, or just the one
 * @param windows opens an empty state that can be read, shared and saved
 * @param operators opens an empty state for an operator, which may be a faster one
 * @param overPeriod plans the same statistic over one period of its window's span
 * @param isMark whether it is a max or min by itself
 */
public record Plan<T, R>(
    List<Term<T>> terms,
    Function<Origin, WindowState<T, R>> windows,
    Function<Origin, ? extends OperatorState<T, R>> operators,
    Supplier<Plan<T, R>> overPeriod,
    boolean isMark) {

  /** How many statistics can be combined. */
  public static final int MOST_TERMS = 255;

  /** One statistic. {@code planner} picks its storage for a window, and makes its empty states. */
  static <T, R> Plan<T, R> of(
      String name,
      WindowSpec<? super T> window,
      Function<WindowSpec<?>, Supplier<StatisticState<T, R>>> planner,
      Set<Term.Trait> traits) {
    Supplier<StatisticState<T, R>> statistics = planner.apply(window.ofStatistic());
    Function<Origin, WindowState<T, R>> windows =
        origin -> Timelines.open(window, statistics, origin);
    return new Plan<>(
        List.of(new Term<>(name, window, traits)),
        windows,
        windows,
        () -> of(name, window.asPeriod(), planner, traits),
        false);
  }

  /** Several statistics that run as one. */
  static <T, V, R> Plan<T, R> composite(List<Plan<T, V>> parts, Composite.Joiner<V, R> joiner) {
    Function<Origin, WindowState<T, R>> windows =
        origin -> new Composite<>(parts.stream().map(part -> part.open(origin)).toList(), joiner);
    return new Plan<>(
        parts.stream().flatMap(part -> part.terms().stream()).toList(),
        windows,
        windows,
        () -> composite(parts.stream().map(part -> part.overPeriod().get()).toList(), joiner),
        false);
  }

  @SuppressWarnings("unchecked") // a plan only consumes its T, and only produces its R
  public static <T, R> Plan<T, R> narrow(Plan<? super T, ? extends R> plan) {
    return (Plan<T, R>) plan;
  }

  public WindowState<T, R> open(Origin origin) {
    return windows.apply(origin);
  }

  public boolean followsClock() {
    return terms.stream().anyMatch(term -> term.window().kind().followsClock());
  }

  /** See {@link WindowKind#wallCheck}. */
  public long wallCheck() {
    return terms.stream().mapToLong(term -> term.window().kind().wallCheck()).min().orElseThrow();
  }

  public boolean hasTimestamps() {
    return terms.stream().anyMatch(term -> term.window().kind().timestamps() != null);
  }

  /** Whether timestamps move it, and no clock does. */
  public boolean isInEventTime() {
    return hasTimestamps() && !followsClock();
  }

  /** The longest span or period of the terms that pass a test, in nanoseconds, or else -1. */
  public long longestSpan(Predicate<Term<T>> test) {
    return terms.stream()
        .filter(test)
        .map(term -> term.window().kind().grid())
        .mapToLong(grid -> grid == null ? 0 : NANOSECONDS.convert(grid.usualLength()))
        .max()
        .orElse(-1);
  }

  public boolean callsUser() {
    return terms.stream()
        .anyMatch(term -> term.has(Term.Trait.CALLS_USER) || term.window().sifts());
  }

  /** Whether a key that comes later needs to know when its tracker began. */
  public boolean countsFromStart() {
    return terms.stream()
        .anyMatch(
            term ->
                term.has(Term.Trait.COUNTS_FROM_START)
                    && term.window().kind().timestamps() == null);
  }

  Plan<T, R> withSpecialPath(Supplier<? extends OperatorState<T, R>> faster) {
    return new Plan<>(
        terms,
        windows,
        origin -> origin.isGeneral() ? operators.apply(origin) : faster.get(),
        overPeriod,
        isMark);
  }

  Plan<T, R> asMark() {
    return new Plan<>(terms, windows, operators, overPeriod, true);
  }
}
