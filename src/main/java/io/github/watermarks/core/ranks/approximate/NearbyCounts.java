package io.github.watermarks.core.ranks.approximate;

/**
 * Counts for a busy stripe, which nobody asks for a rank. A bucket near the median takes a single
 * increment, where a {@link Histogram} takes one on each level.
 *
 * <p>The array for those waits for as many numbers as it has slots, so a short burst stays small.
 */
final class NearbyCounts {

  /** At 1%, from 1/256 of the median to 256 times it. */
  private static final int WIDTH = 1024;

  private static final long[] NONE = {};

  private final Histogram others = new Histogram();
  private long[] nearby = NONE;
  private int lowest;

  void increment(int bucket) {
    int slot = bucket - lowest;
    if (slot >= 0 && slot < nearby.length) {
      nearby[slot]++;
      return;
    }
    others.add(bucket, 1);
    if (others.total() == WIDTH && nearby.length == 0) {
      nearby = new long[WIDTH];
      lowest = others.bucketAt(WIDTH / 2) - WIDTH / 2;
    }
  }

  /** Visits all counts and forgets them. They come in no order, and a bucket may come twice. */
  void drain(Histogram.Visitor visitor) {
    for (int slot = 0; slot < nearby.length; slot++) {
      if (nearby[slot] != 0) {
        visitor.visit(lowest + slot, nearby[slot]);
      }
    }
    nearby = NONE;
    others.drain(visitor);
  }
}
