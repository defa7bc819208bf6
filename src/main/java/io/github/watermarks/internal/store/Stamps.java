package io.github.watermarks.internal.store;

/**
 * A stamp is a place in a window's order. Stamps may wrap around, so they compare by difference.
 */
public final class Stamps {

  /** A distance that is never covered. */
  public static final long NEVER = Long.MAX_VALUE;

  private Stamps() {}

  public static boolean isAfter(long stamp, long other) {
    return stamp - other > 0;
  }

  public static long later(long stamp, long other) {
    return isAfter(stamp, other) ? stamp : other;
  }

  public static long earlier(long stamp, long other) {
    return isAfter(stamp, other) ? other : stamp;
  }

  /** The stamp that is a distance away, or far away if that is {@code NEVER}. */
  public static long deadline(long now, long distance) {
    return now + Math.min(distance, NEVER / 4);
  }
}
