package io.github.watermarks.core;

import java.util.OptionalLong;

/**
 * The eviction rule of one kind of window.
 *
 * <p>Each element gets a <em>stamp</em>, and is in the window while its stamp is after the
 * <em>horizon</em>. Both may wrap around, so they are only ever compared by difference.
 *
 * <p>An element comes in two phases, so that it can still be refused in between: {@link #propose}
 * sets {@link #stamp} and {@link #horizon} for it, and only {@link #commit} makes them count.
 */
abstract class Timeline<T> {

  /** What {@link Aggregate#remaining} is for something that does not expire. */
  static final long NEVER = Long.MAX_VALUE;

  long stamp;
  long horizon;

  static boolean isAfter(long stamp, long other) {
    return stamp - other > 0;
  }

  /** Stamps an arriving element, or returns false if it is outside the window already. */
  abstract boolean propose(T element);

  /** Accepts the element last proposed. */
  abstract void commit();

  /** Whether the window holds at least its {@code minCount}, given that it holds anything. */
  abstract boolean hasQuorum();

  /** Moves {@link #horizon} on to the present, or returns false if only elements move it. */
  boolean advance() {
    return false;
  }

  /** The clock reading at which something next leaves, given the aggregate's contents. */
  OptionalLong nextExpiry(Aggregate<?, ?> aggregate) {
    return OptionalLong.empty();
  }
}
