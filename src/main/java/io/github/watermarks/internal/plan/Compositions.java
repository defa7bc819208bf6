package io.github.watermarks.internal.plan;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.timeline.OperatorState;
import io.github.watermarks.internal.timeline.WindowState;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Makes plans and operators out of other plans. */
public final class Compositions {
  private Compositions() {}

  /** All but the result is the plan's own, its special paths and fast paths too. */
  public static <T, V, R> Plan<T, R> mapped(
      Plan<T, V> plan, Function<? super V, ? extends R> mapper) {
    BiFunction<T, V, R> finisher = (element, value) -> Mapped.map(value, mapper);
    return new Plan<>(
        plan.terms(),
        origin -> new Mapped<>(plan.open(origin), mapper),
        withElement(plan, finisher),
        () -> mapped(plan.overPeriod().get(), mapper),
        plan.isMark());
  }

  /** It has a result when all parts have one. The combiner gets those in their order. */
  public static <T, R> Plan<T, R> listed(
      List<Plan<T, Object>> plans, Function<List<Object>, ? extends R> combiner) {
    return Plan.<T, Object, R>composite(
        plans,
        (parts, orZero) -> {
          List<Object> results = new ArrayList<>(parts.size());
          for (WindowState<?, Object> part : parts) {
            Object result = part.result(orZero);
            if (result == null) {
              return null;
            }
            results.add(result);
          }
          return requireNonNull(combiner.apply(results), "the combiner returned null");
        });
  }

  @SuppressWarnings("unchecked") // each result is that of the part in its place
  public static <T, A, B, R> Plan<T, R> combined(
      Plan<T, A> first, Plan<T, B> second, BiFunction<? super A, ? super B, ? extends R> combiner) {
    return listed(
        List.of(Plan.narrow(first), Plan.narrow(second)),
        results -> combiner.apply((A) results.get(0), (B) results.get(1)));
  }

  /** Gives the plan's own results, in the event time of the other. */
  @SuppressWarnings("unchecked") // the result is that of the first part
  public static <T, R> Plan<T, R> dated(Plan<T, R> plan, Plan<T, ?> timekeeper) {
    return Plan.<T, Object, R>composite(
        List.of(Plan.narrow(plan), Plan.narrow(timekeeper)),
        (parts, orZero) -> (R) parts.get(0).result(orZero));
  }

  /** A statistic for each label, with a result when any has one. */
  public static <T, K, R> Plan<T, Map<K, R>> labelled(List<K> labels, List<Plan<T, R>> plans) {
    return Plan.composite(
        plans,
        (parts, orZero) -> {
          Map<K, R> results = new LinkedHashMap<>();
          for (int i = 0; i < labels.size(); i++) {
            R result = parts.get(i).result(orZero);
            if (result != null) {
              results.put(labels.get(i), result);
            }
          }
          return results.isEmpty() ? null : Collections.unmodifiableMap(results);
        });
  }

  /** Each result of a statistic together with its element. */
  public static <T, V, R> Function<Origin, OperatorState<T, R>> withElement(
      Plan<T, V> statistic, BiFunction<T, V, R> pairing) {
    return origin -> new WithElement<>(statistic.operators().apply(origin), pairing);
  }

  /** Each element together with the result as it stood just before. */
  public static <T, V, R> Function<Origin, OperatorState<T, R>> withPrevious(
      Plan<T, V> statistic, BiFunction<T, V, R> pairing) {
    return origin -> new WithPrevious<>(statistic.open(origin), pairing);
  }

  private static final class WithElement<T, V, R> implements OperatorState<T, R> {

    private final OperatorState<T, V> state;
    private final BiFunction<T, V, R> pairing;
    private boolean hasStored;

    WithElement(OperatorState<T, V> state, BiFunction<T, V, R> pairing) {
      this.state = state;
      this.pairing = pairing;
    }

    @Override
    public @Nullable R next(T element, long now) {
      V value = state.next(element, now);
      hasStored = true;
      return value == null ? null : pairing.apply(element, value);
    }

    @Override
    public @Nullable WindowState<?, ?> window() {
      return state.window();
    }

    @Override
    public OperatorState<?, ?> unwrapped() {
      return state.unwrapped();
    }

    @Override
    public boolean mayHoldElements() {
      return hasStored || state.mayHoldElements();
    }
  }

  private record WithPrevious<T, V, R>(WindowState<T, V> window, BiFunction<T, V, R> pairing)
      implements OperatorState<T, R> {
    @Override
    public @Nullable R next(T element, long now) {
      window.prepareAndTell(element, now);
      window.moveToPrepared();
      try {
        V previous = window.result();
        return previous == null ? null : pairing.apply(element, previous);
      } finally {
        // Even if the result fails, or its cause might never be pushed out.
        window.commit(element);
      }
    }
  }
}
