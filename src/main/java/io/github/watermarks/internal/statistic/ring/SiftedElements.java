package io.github.watermarks.internal.statistic.ring;

import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.timeline.SpecialPath;
import io.github.watermarks.internal.window.WindowSpec;
import org.jspecify.annotations.Nullable;

/** Runs an {@link ElementRing} over a count window with a {@code where}. */
public record SiftedElements<T, R>(WindowSpec<? super T> spec, ElementRing<T, R> ring)
    implements SpecialPath<T, R> {
  @Override
  public @Nullable R next(T element, long now) {
    return spec.admits(element) ? ring.next(element, now) : ring.skip(element);
  }

  @Override
  public void save(ContentsWriter out) {
    ring.save(out);
  }
}
