package io.github.watermarks.oracle;

import java.util.Comparator;
import java.util.List;

/** The orders of the matrix, and what the best element and a new mark are in each. */
enum Ranking {
  HIGH(Comparator.naturalOrder(), true),
  LOW(Comparator.<Double>reverseOrder(), true),
  COARSE_HIGH(Ranking.coarse(), false),
  COARSE_LOW(Ranking.coarse().reversed(), false);

  @SuppressWarnings("ImmutableEnumChecker") // these comparators have no state
  private final Comparator<Double> order;

  private final boolean natural;

  Ranking(Comparator<Double> order, boolean natural) {
    this.order = order;
    this.natural = natural;
  }

  /** Ties unequal elements, and ranks NaN like any other. */
  static Comparator<Double> coarse() {
    return Comparator.comparingDouble(Math::floor);
  }

  Double best(List<Double> contents) {
    List<Double> unranked = contents.stream().filter(this::isUnranked).toList();
    return (unranked.isEmpty() ? contents : unranked)
        .stream()
            .reduce((older, newer) -> order.compare(newer, older) >= 0 ? newer : older)
            .orElse(null);
  }

  boolean isNewMark(Oracle.Entrance entrance, List<Double> contents) {
    return entrance.inside()
        && !contents.isEmpty()
        && !isUnranked(entrance.element())
        && entrance.before().stream()
            .allMatch(rival -> isUnranked(rival) || order.compare(entrance.element(), rival) > 0);
  }

  private boolean isUnranked(Double element) {
    return natural && element.isNaN();
  }
}
