package io.github.watermarks.oracle;

import java.util.ArrayList;
import java.util.List;

/** The model of a leap on trial. The matrices have no timestamps that the other rules are for. */
final class Trial {
  private boolean isOpen;
  private final List<Long> late = new ArrayList<>();

  void taken(boolean isLeap) {
    isOpen = isLeap;
    late.clear();
  }

  /** Notes a late element, and returns whether it starts afresh. */
  boolean isLostBy(long timestamp) {
    if (!late.isEmpty() && timestamp < late.get(late.size() - 1)) {
      late.clear();
    }
    late.add(timestamp);
    boolean isLost = isOpen && late.stream().distinct().count() >= 3;
    if (isLost) {
      taken(true);
    }
    return isLost;
  }

  /** For an element that is outside by the clock. */
  void interrupt() {
    late.clear();
  }
}
