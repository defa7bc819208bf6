package io.github.watermarks.internal.statistic;

import io.github.watermarks.internal.saving.ContentsWriter;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A statistic over stamped elements, whatever kind of timeline stamps them. An element counts while
 * its stamp is after the <em>horizon</em>. It has the two phases of a running window.
 */
public interface StatisticState<T, R> {

  /**
   * Works out what the element will change once all up to {@code horizon} has left. It returns
   * false for a NaN that the window skips, and then no commit follows.
   */
  boolean prepare(T element, long stamp, long horizon);

  /** Carries out the last {@link #prepare}, and tells whether the element set a new mark. */
  boolean commit(T element, long stamp, long horizon);

  /**
   * Adds an element again, with a stamp that no other is after. It was accepted once, so it cannot
   * be refused. Only a statistic that takes a window of levels has to make sure of that.
   */
  default void repeat(T element, long stamp, long horizon) {
    if (prepare(element, stamp, horizon)) {
      commit(element, stamp, horizon);
    }
  }

  /** Removes everything stamped up to {@code horizon}. */
  void expire(long horizon);

  /** The statistic, or null for an empty window. */
  @Nullable R result(long horizon);

  /** What an alarm takes for the result of an empty window, if anything. */
  default @Nullable R zero() {
    return null;
  }

  /** How far the oldest stamp kept is after {@code horizon}, or {@code NEVER} if there is none. */
  long oldestAfter(long horizon);

  /** How far the newest stamp is after {@code horizon}: 0 if there is none, or {@code NEVER}. */
  long newestAfter(long horizon);

  /** Whether an element that {@link #prepare} refused only clashes with the others. */
  default boolean comparesWithItself(T element) {
    return false;
  }

  /** Called before all else. The timeline cannot answer yet. */
  default void runOn(Times times) {}

  /** Hears of a moment that the window has seen: its start, or a timestamp before rounding. */
  default void observe(long time, long horizon) {}

  /** Whether the result moves with time even while nothing leaves. */
  default boolean drifts(long horizon) {
    return false;
  }

  /**
   * Opens a buffer, or returns null if elements have to come one by one just now. Nothing else may
   * happen to the window until all its buffers are drained.
   *
   * @param deadline the latest that the buffer's own deadline may be
   */
  default @Nullable WriteBuffer<T> openBuffer(long deadline) {
    return null;
  }

  /** The same result, with a copy of each object that the statistic also keeps. */
  default R copy(R result, UnaryOperator<Object> copier) {
    return result;
  }

  @SuppressWarnings("unchecked") // a copy is of the same type as the original
  static <V> V copyOf(V value, UnaryOperator<Object> copier) {
    return (V) copier.apply(value);
  }

  void save(ContentsWriter out, long horizon);

  /** Fills an empty statistic, leaves out what has expired since, and checks its limit. */
  void load(SavedEntries saved);
}
