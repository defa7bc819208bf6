package io.github.watermarks.bench;

import java.util.ArrayDeque;
import java.util.function.Function;

/** The two ways people write a sliding max by hand. Results are compared with the faster. */
final class Deques {

  private Deques() {}

  /** One deque of candidates with their numbers, and the value unboxed for the comparisons. */
  static Function<Double, Double> ofEntries(int n) {
    record Entry(double value, Double element, long number) {}
    ArrayDeque<Entry> candidates = new ArrayDeque<>();
    return new Function<>() {
      private long arrived;

      @Override
      public Double apply(Double element) {
        double value = element;
        while (!candidates.isEmpty() && candidates.getLast().value() <= value) {
          candidates.removeLast();
        }
        candidates.addLast(new Entry(value, element, ++arrived));
        if (candidates.getFirst().number() <= arrived - n) {
          candidates.removeFirst();
        }
        return candidates.getFirst().element();
      }
    };
  }

  /** A deque of candidates beside one of the whole window, which allocates nothing. */
  static Function<Double, Double> ofValues(int n) {
    ArrayDeque<Double> candidates = new ArrayDeque<>();
    ArrayDeque<Double> window = new ArrayDeque<>(n + 1);
    return element -> {
      while (!candidates.isEmpty() && candidates.getLast() < element) {
        candidates.removeLast();
      }
      candidates.addLast(element);
      window.addLast(element);
      if (window.size() > n && window.removeFirst().doubleValue() == candidates.getFirst()) {
        candidates.removeFirst();
      }
      return candidates.getFirst();
    };
  }
}
