package io.github.watermarks.core;

import java.util.Comparator;

/** Which of two elements is the better mark: the higher, or when inverted the lower. */
public final class Order<T> {

  private final Comparator<? super T> comparator;
  private final boolean natural;
  private final boolean inverted;

  private Order(Comparator<? super T> comparator, boolean natural, boolean inverted) {
    this.comparator = comparator;
    this.natural = natural;
    this.inverted = inverted;
  }

  /** The natural order, in which NaN has no rank. */
  public static <T extends Comparable<? super T>> Order<T> natural() {
    return new Order<>(Comparator.<T>naturalOrder(), true, false);
  }

  /** The order of a comparator, which decides alone. */
  public static <T> Order<T> of(Comparator<? super T> comparator) {
    return new Order<>(comparator, false, false);
  }

  public Order<T> inverted() {
    return new Order<>(comparator, natural, !inverted);
  }

  /** Whether both have a rank, and {@code element} has the worse. */
  public boolean isWorse(T element, T mark) {
    return !isUnranked(element) && !isUnranked(mark) && compare(element, mark) < 0;
  }

  /** Whether this is a NaN, which never competes but is the result while it is in the window. */
  boolean isUnranked(T element) {
    return natural
        && (element instanceof Double d ? d.isNaN() : element instanceof Float f && f.isNaN());
  }

  /** Positive if {@code a} is the better, zero for a tie. Neither may be unranked. */
  int compare(T a, T b) {
    return inverted ? ascending(b, a) : ascending(a, b);
  }

  /** Gives the comparator its chance to refuse an element that has no rival yet. */
  void vet(T element) {
    int unused = compare(element, element);
  }

  private int ascending(T a, T b) {
    return comparator.compare(a, b);
  }
}
