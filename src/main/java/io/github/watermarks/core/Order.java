package io.github.watermarks.core;

import java.util.Comparator;

/**
 * Which of two elements is the better mark: the higher, or when inverted the lower.
 *
 * <p>In natural order, a {@code Double}, {@code Float}, {@code Long} or {@code Integer} also has a
 * <em>key</em>: a {@code long} that is higher for the better element.
 */
public final class Order<T> {

  private final Comparator<? super T> comparator;
  private final boolean natural;

  /** All ones if inverted, and otherwise zero: the complement of a key reverses its order. */
  private final long inversion;

  private Order(Comparator<? super T> comparator, boolean natural, long inversion) {
    this.comparator = comparator;
    this.natural = natural;
    this.inversion = inversion;
  }

  /** The natural order, in which NaN has no rank. */
  public static <T extends Comparable<? super T>> Order<T> natural() {
    return new Order<>(Comparator.<T>naturalOrder(), true, 0);
  }

  /** The order of a comparator, which decides alone. */
  public static <T> Order<T> of(Comparator<? super T> comparator) {
    return new Order<>(comparator, false, 0);
  }

  public Order<T> inverted() {
    return new Order<>(comparator, natural, ~inversion);
  }

  /** Whether both have a rank, and {@code element} has the worse. */
  public boolean isWorse(T element, T mark) {
    return !isUnranked(element) && !isUnranked(mark) && compare(element, mark) < 0;
  }

  boolean isNatural() {
    return natural;
  }

  /** Whether this is a NaN, which never competes but is the result while it is in the window. */
  boolean isUnranked(T element) {
    return natural
        && (element instanceof Double d ? d.isNaN() : element instanceof Float f && f.isNaN());
  }

  /** Positive if {@code a} is the better, and zero for a tie. Neither may be unranked. */
  int compare(T a, T b) {
    return inversion == 0 ? comparator.compare(a, b) : comparator.compare(b, a);
  }

  /** Lets the comparator refuse an element that has no rival, before it can fail all later ones. */
  void vet(T element) {
    int unused = compare(element, element);
  }

  static boolean hasKey(Object element) {
    return element instanceof Double
        || element instanceof Long
        || element instanceof Integer
        || element instanceof Float;
  }

  /** For an element that {@link #hasKey}. NaN has the highest, as it is the result while there. */
  long keyOf(T element) {
    if (element instanceof Double number) {
      return keyOfDouble(number);
    }
    if (element instanceof Long number) {
      return number ^ inversion;
    }
    return element instanceof Integer number ? number ^ inversion : keyOfDouble((Float) element);
  }

  private long keyOfDouble(double number) {
    return Double.isNaN(number) ? Long.MAX_VALUE : SortableBits.of(number) ^ inversion;
  }
}
