package io.github.watermarks.internal.statistic.fold;

import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.Times;
import io.github.watermarks.internal.statistic.WriteBuffer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The arithmetic of a statistic that a {@link Folded} runs. There is one for each window.
 *
 * @param <E> what is kept of an element
 * @param <P> the fold of some of those
 */
interface Folding<T, E, P extends EntryPartial<E, P>, R> {
  P empty();

  /** Null for an element that the window skips. It may throw, and changes nothing. */
  @Nullable E entryOf(T element);

  /** The result of an older and a newer part, which stay as they are. */
  @Nullable R finish(P older, P newer);

  void saveEntry(ContentsWriter out, long stamp, E entry);

  E loadEntry(ContentsReader in, long stamp);

  void saveSlice(ContentsWriter out, long stamp, P slice);

  /** Fills an empty slice, and returns how many elements it is known to stand for. */
  long loadSlice(ContentsReader in, long stamp, P slice);

  /**
   * May refuse an entry that clashes with one in the window. The rival is null if that is empty.
   */
  default void vet(E entry, @Nullable E rival) {}

  /** Any entry of a slice, if {@link #vet} needs one. */
  default @Nullable E rivalIn(P slice) {
    return null;
  }

  /** A buffer for elements that cannot change the newest slice, if it can tell those. */
  default @Nullable WriteBuffer<T> bufferFor(P slice, long deadline) {
    return null;
  }

  /** See {@link StatisticState#runOn}. */
  default void runOn(Times times) {}

  /** See {@link StatisticState#comparesWithItself}. */
  default boolean comparesWithItself(T element) {
    return false;
  }

  /** See {@link StatisticState#copy}. */
  default R copy(R result, UnaryOperator<Object> copier) {
    return result;
  }
}
