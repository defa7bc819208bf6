package io.github.watermarks.internal.statistic.ring;

import io.github.watermarks.internal.timeline.SpecialPath;
import org.jspecify.annotations.Nullable;

/** A ring that keeps its elements. Under a {@code where} it has no {@code minCount}. */
public interface ElementRing<T, R> extends SpecialPath<T, R> {
  /** Takes a place for an element that is left out, and gives the result. */
  @Nullable R skip(T element);
}
