package io.github.watermarks.core.numbers;

import io.github.watermarks.core.state.ContentsReader;
import io.github.watermarks.core.state.ContentsWriter;

/** A {@link Partial} that can stand for a slice, and so has a stored form. */
public interface SlicePartial<P extends SlicePartial<P>> extends Partial<P> {

  /** How many numbers it stands for. */
  long count();

  void save(ContentsWriter out);

  /** Fills an empty partial with what was saved of the slice at {@code stamp}. */
  void load(ContentsReader in, long stamp);
}
