package io.github.watermarks.internal.statistic.ring;

import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.timeline.SpecialPath;
import java.util.BitSet;

/** A ring of numbers that can also leave a place empty, for {@link SiftedNumbers}. */
public interface NumberRing<T, R> extends SpecialPath<T, R> {
  void add(T element);

  void addHole();

  /** {@code held} is how many places are no holes, and at least one. */
  R result(int held);

  /** {@code holes} has the slots that were left empty. */
  void save(ContentsWriter out, BitSet holes);

  @Override
  default void save(ContentsWriter out) {
    save(out, new BitSet(0));
  }
}
