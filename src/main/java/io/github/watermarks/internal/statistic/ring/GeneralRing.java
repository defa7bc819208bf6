package io.github.watermarks.internal.statistic.ring;

import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.timeline.Outcome;
import io.github.watermarks.internal.timeline.WindowState;
import org.jspecify.annotations.Nullable;

/** A general state in the place of a ring. Its {@code where}, if it has one, passes everything. */
public record GeneralRing<T, R>(WindowState<T, R> state) implements ElementRing<T, R> {
  @Override
  public @Nullable R next(T element, long now) {
    return state.next(element, now);
  }

  @Override
  public @Nullable R skip(T element) {
    state.terms().get(0).replay(element, Outcome.LEFT_OUT);
    return state.result();
  }

  @Override
  public void save(ContentsWriter out) {
    state.terms().get(0).save(out);
  }
}
