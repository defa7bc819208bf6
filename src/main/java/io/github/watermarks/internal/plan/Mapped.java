package io.github.watermarks.internal.plan;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.internal.statistic.WriteBuffer;
import io.github.watermarks.internal.timeline.EventTimeline;
import io.github.watermarks.internal.timeline.Timeline;
import io.github.watermarks.internal.timeline.WindowState;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A statistic with a function on each result. All else, its fast paths too, is the statistic's. */
final class Mapped<T, V, R> implements WindowState<T, R> {
  private final WindowState<T, V> state;
  private final Function<? super V, ? extends R> mapper;

  Mapped(WindowState<T, V> state, Function<? super V, ? extends R> mapper) {
    this.state = state;
    this.mapper = mapper;
  }

  static <V, R> R map(V value, Function<? super V, ? extends R> mapper) {
    return requireNonNull(mapper.apply(value), "the mapper returned null");
  }

  @Override
  public @Nullable R result(boolean orZero) {
    V value = state.result(orZero);
    return value == null ? null : map(value, mapper);
  }

  @Override
  public boolean prepare(T element, long now) {
    return state.prepare(element, now);
  }

  @Override
  public boolean commit(T element) {
    return state.commit(element);
  }

  @Override
  public void moveToPrepared() {
    state.moveToPrepared();
  }

  @Override
  public void advance(long now) {
    state.advance(now);
  }

  @Override
  public long untilChange(long now) {
    return state.untilChange(now);
  }

  @Override
  public long untilEmpty(long now) {
    return state.untilEmpty(now);
  }

  @Override
  public List<Timeline<T, ?>> terms() {
    return state.terms();
  }

  @Override
  public List<EventTimeline<T, ?>> eventTerms() {
    return state.eventTerms();
  }

  @Override
  public @Nullable WriteBuffer<T> openBuffer(long deadline) {
    return state.openBuffer(deadline);
  }

  @Override
  public boolean ignoredLast() {
    return state.ignoredLast();
  }
}
