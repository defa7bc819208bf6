package io.github.watermarks.core.numbers;

import java.util.List;
import java.util.function.IntToLongFunction;

/**
 * The arithmetic of a statistic: the mutable figures of some numbers, to which more can be added.
 */
public interface Partial<P extends Partial<P>> {

  void clear();

  /** Adds a number, which is the newest unless the statistic commutes. */
  void add(long stamp, double number);

  default void addEach(IntToLongFunction stamps, double[] numbers, int start, int end) {
    for (int i = start; i < end; i++) {
      add(stamps.applyAsLong(i), numbers[i]);
    }
  }

  /** Adds the numbers of another, which stays as it is. Either may be empty. */
  void addAll(P newer);

  /**
   * For each k from 1 to {@code count}, overwrites the k-th of {@code suffixes} with the figures of
   * the k numbers before {@code end}, followed by those of this, which is the first of the list.
   */
  default void foldSuffixes(
      IntToLongFunction stamps, double[] numbers, int end, int count, List<P> suffixes) {
    for (int k = 1; k <= count; k++) {
      P suffix = suffixes.get(k);
      suffix.clear();
      suffix.add(stamps.applyAsLong(end - k), numbers[end - k]);
      suffix.addAll(suffixes.get(k - 1));
    }
  }
}
