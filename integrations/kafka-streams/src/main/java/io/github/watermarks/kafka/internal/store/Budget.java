package io.github.watermarks.kafka.internal.store;

/** How many more entries one piece of housekeeping may touch, so that no transaction times out. */
public final class Budget {

  private int left;

  public Budget(int entries) {
    this.left = entries;
  }

  public int left() {
    return Math.max(0, left);
  }

  public void spend(int entries) {
    left -= entries;
  }
}
