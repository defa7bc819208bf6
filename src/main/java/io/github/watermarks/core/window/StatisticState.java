package io.github.watermarks.core.window;

import io.github.watermarks.core.state.ContentsWriter;
import io.github.watermarks.core.state.Tally;
import io.github.watermarks.core.state.WindowState;
import org.jspecify.annotations.Nullable;

/**
 * A statistic over stamped elements, whatever kind of {@link Timeline} stamps them. An element
 * counts while its stamp is after the <em>horizon</em>. It has the two phases of a {@link
 * WindowState}.
 */
public interface StatisticState<T, R> {

  /**
   * Works out what the element will change once all up to {@code horizon} has left. It returns
   * false for a NaN that the window skips, and then no commit follows.
   */
  boolean prepare(T element, long stamp, long horizon);

  /** Carries out the last {@link #prepare}, and tells whether the element set a new mark. */
  boolean commit(T element, long stamp, long horizon);

  /** Removes everything stamped up to {@code horizon}. */
  void expire(long horizon);

  /** The statistic, or null for an empty window. */
  @Nullable R result(long horizon);

  /** How far the oldest stamp kept is after {@code horizon}, or {@code NEVER} if there is none. */
  long oldestAfter(long horizon);

  /** How far the newest stamp is after {@code horizon}: 0 if there is none, or {@code NEVER}. */
  long newestAfter(long horizon);

  /** Whether an element that {@link #prepare} refused is sound, and only clashes with others. */
  default boolean isSoundAlone(T element) {
    return false;
  }

  /** See {@link WindowState#floor}. It holds for the slice with the newest stamp. */
  default @Nullable T floor() {
    return null;
  }

  /** A tally for the newest slice or, without slices, for as long as nothing leaves. */
  default @Nullable Tally<T> tally() {
    return null;
  }

  void save(ContentsWriter out, long horizon);

  /** Fills an empty statistic, leaves out what has expired since, and checks its limit. */
  void load(SavedEntries saved);
}
