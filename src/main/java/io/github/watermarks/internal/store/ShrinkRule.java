package io.github.watermarks.internal.store;

/** Tells when a table has emptied far enough to rebuild it, since the JDK's never shrink. */
public final class ShrinkRule {

  private static final int NOT_WORTH_SHRINKING = 256;

  private int peak;

  /** To be asked after each removal. The rebuilding then costs amortised O(1). */
  public boolean isDueAt(int size) {
    boolean due = peak > NOT_WORTH_SHRINKING && size < peak / 4;
    peak = due ? size : Math.max(peak, size);
    return due;
  }
}
