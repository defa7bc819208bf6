package io.github.watermarks.core;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.core.state.BothTallies;
import io.github.watermarks.core.state.Tally;
import io.github.watermarks.core.state.TermState;
import io.github.watermarks.core.state.WindowState;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Two statistics that take each element together or not at all. */
final class Combined<T, A, B, R> implements WindowState<T, R> {

  private final WindowState<T, A> first;
  private final WindowState<T, B> second;
  private final BiFunction<? super A, ? super B, ? extends R> combiner;

  Combined(
      WindowState<T, A> first,
      WindowState<T, B> second,
      BiFunction<? super A, ? super B, ? extends R> combiner) {
    this.first = first;
    this.second = second;
    this.combiner = combiner;
  }

  @Override
  public boolean prepare(T element, long now) {
    boolean firstTakesIt = first.prepare(element, now);
    return second.prepare(element, now) && firstTakesIt;
  }

  @Override
  public boolean commit(T element) {
    first.commit(element);
    second.commit(element);
    return false;
  }

  @Override
  public void advance(long now) {
    first.advance(now);
    second.advance(now);
  }

  @Override
  public @Nullable R result() {
    A a = first.result();
    B b = a == null ? null : second.result();
    return a == null || b == null
        ? null
        : requireNonNull(combiner.apply(a, b), "the combiner returned null");
  }

  @Override
  public long untilExpiry(long now) {
    return Math.min(first.untilExpiry(now), second.untilExpiry(now));
  }

  @Override
  public long untilBlank(long now) {
    return Math.max(first.untilBlank(now), second.untilBlank(now));
  }

  @Override
  public long steadyFor(long now) {
    return Math.min(first.steadyFor(now), second.steadyFor(now));
  }

  @Override
  public @Nullable Tally<T> tally() {
    return BothTallies.of(first.tally(), second.tally());
  }

  @Override
  public List<TermState<T>> terms() {
    return Stream.concat(first.terms().stream(), second.terms().stream()).toList();
  }
}
