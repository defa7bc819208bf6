package io.github.watermarks.core.ranks.rings;

import io.github.watermarks.core.numbers.SortableBits;
import io.github.watermarks.core.ranks.Ranking;

/** Reads one quantile from {@link Bands}, starting at the band where it last found it. */
final class Finger implements Ranking {

  private final Bands bands;
  private int index;

  /** How many numbers the bands before this one hold. */
  private int below;

  private double known;

  /** The count that {@code known} is right for, or 0. */
  private long knownFor;

  Finger(Bands bands) {
    this.bands = bands;
  }

  /** Takes the indexes of the bands that one number has left and another has entered. */
  void follow(int left, int entered) {
    // Each term is 1 for a band before this one. A comparison would be a branch to guess.
    int shift = ((entered - index) >>> 31) - ((left - index) >>> 31);
    below += shift;
    if (shift != 0 || left == index || entered == index) {
      knownFor = 0;
    }
  }

  /** For when the bands have other indexes. */
  void reset() {
    index = 0;
    below = 0;
    knownFor = 0;
  }

  @Override
  public double quantile(double q, long count) {
    if (knownFor != count) {
      // Set first, for a move to undo: a quantile between two bands depends on both.
      knownFor = count;
      known = Ranking.super.quantile(q, count);
    }
    return known;
  }

  @Override
  public double at(long rank) {
    if (rank < below || rank - below >= bands.get(index).count) {
      moveTo(rank);
    }
    return SortableBits.toDouble(bands.get(index).keyAt((int) rank - below));
  }

  private void moveTo(long rank) {
    knownFor = 0;
    while (rank < below) {
      below -= bands.get(--index).count;
    }
    while (rank - below >= bands.get(index).count) {
      below += bands.get(index++).count;
    }
  }
}
