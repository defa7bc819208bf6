package io.github.watermarks.internal.plan;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.internal.statistic.WriteBuffer;
import io.github.watermarks.internal.timeline.TermState;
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

  static <V, R> @Nullable R map(@Nullable V value, Function<? super V, ? extends R> mapper) {
    return value == null ? null : requireNonNull(mapper.apply(value), "the mapper returned null");
  }

  @Override
  public @Nullable R result(boolean orZero) {
    return map(state.result(orZero), mapper);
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
  public List<TermState<T>> terms() {
    return state.terms();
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
