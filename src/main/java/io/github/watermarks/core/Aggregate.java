package io.github.watermarks.core;

import org.jspecify.annotations.Nullable;

/**
 * A statistic over stamped elements, whatever kind of {@link Timeline} stamps them.
 *
 * <p>An element comes in two phases. Everything that can fail, users' functions and limits alike,
 * happens in {@link #prepare}, which changes no result; {@link #commit} cannot fail.
 */
interface Aggregate<T, R> {

  /** Works out what the element will change, once all up to {@code horizon} has left. */
  void prepare(T element, long stamp, long horizon);

  /** Carries out the last {@link #prepare}, and tells whether the element set a new mark. */
  boolean commit(T element, long stamp, long horizon);

  /** Removes everything stamped up to {@code horizon}. Needed only under a clock, like the next. */
  default void expire(long horizon) {}

  /** How far the oldest stamp kept is ahead of {@code horizon}, or {@link Timeline#NEVER}. */
  default long remaining(long horizon) {
    return Timeline.NEVER;
  }

  /** The statistic, or null for an empty window. */
  @Nullable R result();
}
