package io.github.watermarks.internal.statistic.sum;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.internal.store.Chunk;
import io.github.watermarks.internal.store.EntryFold;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Folds values with the user's reducer, which has no identity: an empty partial holds null. */
public final class ReducerFold<A> implements EntryFold<A, ReducerFold.Reduced<A>> {

  /** The reduction of some values. */
  public static final class Reduced<A> {
    @Nullable A value;

    private Reduced() {}
  }

  private final BinaryOperator<A> reducer;

  public ReducerFold(BinaryOperator<A> reducer) {
    this.reducer = reducer;
  }

  @Nullable A reduce(@Nullable A older, @Nullable A newer) {
    if (older == null || newer == null) {
      return older == null ? newer : older;
    }
    return requireNonNull(reducer.apply(older, newer), "the reducer returned null");
  }

  @Override
  public Reduced<A> empty() {
    return new Reduced<>();
  }

  @Override
  public void append(Reduced<A> partial, Chunk<A> chunk, int start, int end) {
    A value = partial.value;
    for (int i = start; i < end; i++) {
      value = reduce(value, chunk.value(i));
    }
    partial.value = value;
  }

  @Override
  public void foldSuffixes(Chunk<A> chunk, int count, List<Reduced<A>> suffixes) {
    A value = suffixes.get(0).value;
    for (int k = 1; k <= count; k++) {
      value = reduce(chunk.value(chunk.to() - k), value);
      suffixes.get(k).value = value;
    }
  }

  @Override
  public void join(Reduced<A> partial, Reduced<A> newer) {
    partial.value = reduce(partial.value, newer.value);
  }

  @Override
  public boolean commutes() {
    return false;
  }

  @Override
  public Consumer<Reduced<A>> releaser() {
    return partial -> partial.value = null;
  }
}
