package io.github.watermarks.internal.timeline;

import io.github.watermarks.internal.saving.ContentsWriter;

/**
 * An operator's state over a count window that keeps no stamps. It is restored as a general one.
 */
public interface SpecialPath<T, R> extends OperatorState<T, R> {
  /** Writes what the general state would for the same window. */
  void save(ContentsWriter out);
}
