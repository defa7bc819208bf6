package io.github.watermarks.calls;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.BitSet;

/** Which of the last hundred hedges have won. */
final class Wins {

  private static final int HEDGES = 100;
  private static final int ENOUGH = 5;

  @GuardedBy("this")
  private final BitSet won = new BitSet(HEDGES);

  @GuardedBy("this")
  private long hedges;

  private volatile boolean areRare;

  /** Returns its number. */
  synchronized long onHedge() {
    long number = hedges++;
    set(number, false);
    return number;
  }

  synchronized void onWin(long number) {
    if (hedges - number <= HEDGES) {
      set(number, true);
    }
  }

  /** Then the slowness is the server's as a whole, and hedges only add to its load. */
  boolean areRare() {
    return areRare;
  }

  @GuardedBy("this")
  private void set(long number, boolean hasWon) {
    won.set((int) (number % HEDGES), hasWon);
    areRare = hedges >= HEDGES && won.cardinality() < ENOUGH;
  }
}
