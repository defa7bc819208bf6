package io.github.watermarks.internal.statistic.fold;

import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.saving.ContentsWriter;

/** A {@link NumberPartial} that can stand for a slice, and so has a stored form. */
public interface SlicePartial<P extends SlicePartial<P>> extends NumberPartial<P> {

  void save(ContentsWriter out);

  /**
   * Fills an empty partial with what was saved of the slice at {@code stamp}, and returns how many
   * numbers it is known to stand for.
   */
  long load(ContentsReader in, long stamp);
}
