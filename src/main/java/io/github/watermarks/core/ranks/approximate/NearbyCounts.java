package io.github.watermarks.core.ranks.approximate;

import io.github.watermarks.core.jit.OutOfLine;

/**
 * Counts for a busy stripe, which nobody asks for a rank. A bucket near the usual ones takes a
 * single increment in an array, where a {@link Histogram} takes one on each level.
 *
 * <p>The array is made, and later moved, after as many misses as it has slots. So a short burst
 * stays small, and moving costs O(1) a number.
 */
final class NearbyCounts {

  /** At 1%, from 1/256 of the number in the middle to 256 times it. */
  private static final int WIDTH = 1024;

  private static final long[] NONE = {};

  private final Histogram others = new Histogram();
  private long[] nearby = NONE;
  private int lowest;
  private int misses;

  /** The bucket of the last miss, which as an argument would be boxed. */
  private int missed;

  void increment(int bucket) {
    int slot = bucket - lowest;
    if (slot >= 0 && slot < nearby.length) {
      nearby[slot]++;
    } else {
      missed = bucket;
      OutOfLine.run(NearbyCounts::countMiss, this);
    }
  }

  /** Visits all counts and forgets them. They come in no order, and a bucket may come twice. */
  void drain(Histogram.Visitor visitor) {
    drainNearby(visitor);
    others.drain(visitor);
  }

  private void countMiss() {
    others.add(missed, 1);
    if (++misses == WIDTH) {
      centreOn(missed);
    }
  }

  private void centreOn(int bucket) {
    drainNearby(others::add);
    if (nearby.length == 0) {
      nearby = new long[WIDTH];
    }
    lowest = bucket - WIDTH / 2;
    misses = 0;
  }

  private void drainNearby(Histogram.Visitor visitor) {
    for (int slot = 0; slot < nearby.length; slot++) {
      if (nearby[slot] != 0) {
        visitor.visit(lowest + slot, nearby[slot]);
        nearby[slot] = 0;
      }
    }
  }
}
