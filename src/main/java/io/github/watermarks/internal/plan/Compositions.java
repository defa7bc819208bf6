package io.github.watermarks.internal.plan;

import io.github.watermarks.internal.time.Origin;
import io.github.watermarks.internal.timeline.OperatorState;
import io.github.watermarks.internal.timeline.WindowState;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Makes plans and operators out of other plans. */
public final class Compositions {
  private Compositions() {}

  public static <T, V, R> Plan<T, R> mapped(
      Plan<T, V> plan, Function<? super V, ? extends R> mapper) {
    return new Plan<>(
        plan.terms(),
        origin -> new Mapped<>(plan.open(origin), mapper),
        origin -> new MappedOperator<>(plan.operators().apply(origin), mapper),
        () -> mapped(plan.overPeriod().get(), mapper),
        plan.isMark());
  }

  /** The combiner gets the results in the order of the parts. */
  public static <T, R> Plan<T, R> listed(
      List<Plan<T, Object>> parts, Function<List<Object>, ? extends R> combiner) {
    return Plan.composite(
        parts,
        origin -> new Listed<>(parts.stream().map(part -> part.open(origin)).toList(), combiner),
        () -> listed(parts.stream().map(part -> part.overPeriod().get()).toList(), combiner));
  }

  @SuppressWarnings("unchecked") // each result is that of the part in its place
  public static <T, A, B, R> Plan<T, R> combined(
      Plan<T, A> first, Plan<T, B> second, BiFunction<? super A, ? super B, ? extends R> combiner) {
    return listed(
        List.of(Plan.narrow(first), Plan.narrow(second)),
        results -> combiner.apply((A) results.get(0), (B) results.get(1)));
  }

  /** Gives the plan's own results, in the event time of the other. */
  public static <T, R> Plan<T, R> dated(Plan<T, R> plan, Plan<T, ?> timekeeper) {
    return Plan.composite(
        List.of(plan, timekeeper),
        origin -> new Dated<>(plan.open(origin), timekeeper.open(origin)),
        plan.overPeriod());
  }

  /** One statistic for each label. */
  public static <T, K, R> Plan<T, Map<K, R>> labelled(List<K> labels, List<Plan<T, R>> parts) {
    return Plan.composite(
        parts,
        origin -> new Labelled<>(labels, parts.stream().map(part -> part.open(origin)).toList()),
        () -> labelled(labels, parts.stream().map(part -> part.overPeriod().get()).toList()));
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

  private static final class MappedOperator<T, V, R> implements OperatorState<T, R> {
    private final OperatorState<T, V> state;
    private final Function<? super V, ? extends R> mapper;
    private boolean hasStored;

    MappedOperator(OperatorState<T, V> state, Function<? super V, ? extends R> mapper) {
      this.state = state;
      this.mapper = mapper;
    }

    @Override
    public @Nullable R next(T element, long now) {
      V value = state.next(element, now);
      hasStored = true;
      return Mapped.map(value, mapper);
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

  private record WithElement<T, V, R>(OperatorState<T, V> state, BiFunction<T, V, R> pairing)
      implements OperatorState<T, R> {
    @Override
    public @Nullable R next(T element, long now) {
      V value = state.next(element, now);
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
      return state.mayHoldElements();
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
