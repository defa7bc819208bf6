package io.github.watermarks.calls;

import java.util.concurrent.atomic.AtomicLong;

/** The hedges that calls have earned and not yet spent. */
final class Budget {
  /** One hedge. Whole numbers add up exactly, so ten calls at 0.1 earn one. */
  private static final long ONE = 1_000_000_000;

  private static final long MOST = 10 * ONE;

  private final long share;
  private final AtomicLong saved = new AtomicLong();

  Budget(double share) {
    this.share = Math.round(share * ONE);
  }

  /**
   * A call earns its share, or a tenth of it. The budget is mostly full, and then threads only read
   * it.
   */
  void earn(boolean inFull) {
    if (saved.get() < MOST) {
      saved.updateAndGet(old -> Math.min(MOST, old + (inFull ? share : share / 10)));
    }
  }

  boolean trySpend() {
    return saved.getAndUpdate(old -> old < ONE ? old : old - ONE) >= ONE;
  }
}
