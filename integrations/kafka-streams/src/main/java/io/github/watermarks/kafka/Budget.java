package io.github.watermarks.kafka;

/** How many more entries one piece of housekeeping may touch, so that no transaction times out. */
final class Budget {

  private int left;

  Budget(int entries) {
    this.left = entries;
  }

  int left() {
    return Math.max(0, left);
  }

  void spend(int entries) {
    left -= entries;
  }
}
