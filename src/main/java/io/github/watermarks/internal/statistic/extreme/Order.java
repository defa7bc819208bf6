package io.github.watermarks.internal.statistic.extreme;

import static io.github.watermarks.internal.window.Boxes.isNaN;

import io.github.watermarks.internal.store.SortableBits;
import java.util.Comparator;

/**
 * Which of two elements is the better mark: the higher, or when inverted the lower.
 *
 * <p>In natural order, a {@code Double}, {@code Float}, {@code Long} or {@code Integer} also has a
 * <em>key</em>: a {@code long} that is higher for the better element.
 */
public final class Order<T> {

  /** A failure that passes must not cost a candidate, so a pair is tried this often. */
  private static final int ATTEMPTS = 4;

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

  public boolean isNatural() {
    return natural;
  }

  public boolean isInverted() {
    return inversion != 0;
  }

  /** Whether an element would change nothing beside a {@code mark} that leaves no earlier. */
  public boolean cannotAffectResult(T element, T mark) {
    return isPlainlyWorse(element, mark)
        || element == mark
        || (!isNaN(element) && compare(element, mark) < 0);
  }

  /** Whether this is a NaN, which never competes but is the result while it is in the window. */
  public boolean isUnranked(T element) {
    return natural && isNaN(element);
  }

  /** Positive if {@code a} is the better, and zero for a tie. Neither may be unranked. */
  public int compare(T a, T b) {
    return inversion == 0 ? comparator.compare(a, b) : comparator.compare(b, a);
  }

  /** Two accepted elements that cannot be compared tie, since neither can be refused any more. */
  public int compareAccepted(T a, T b) {
    try {
      return compare(a, b);
    } catch (RuntimeException failure) {
      return compareAgain(a, b);
    }
  }

  /** Lets the comparator refuse an element that has no rival, before it can fail all later ones. */
  public void vet(T element) {
    int unused = compare(element, element);
  }

  public boolean comparesWithItself(T element) {
    try {
      vet(element);
      return true;
    } catch (RuntimeException refusal) {
      return false;
    }
  }

  /** The same order for finding new marks alone, in which a NaN is simply the worst. */
  public Order<T> withNaNWorst() {
    return natural ? of(new NaNWorst<>(this)) : this;
  }

  private record NaNWorst<T>(Order<T> order) implements Comparator<T> {
    @Override
    public int compare(T a, T b) {
      return isNaN(a) || isNaN(b) ? Boolean.compare(isNaN(b), isNaN(a)) : order.compare(a, b);
    }
  }

  /** Whether this is a NaN in an order made by {@link #withNaNWorst}. */
  public boolean isNaNWorst(T element) {
    return isNaN(element) && comparator instanceof NaNWorst;
  }

  /** For a boxed number. NaN has the highest, as it is the result while there. */
  long keyOf(T element) {
    if (element instanceof Double number) {
      return keyOfDouble(number);
    }
    if (element instanceof Long number) {
      return number ^ inversion;
    }
    return element instanceof Integer number ? number ^ inversion : keyOfDouble((Float) element);
  }

  /** The usual case, with no call of the comparator. It leaves out NaN and the two zeros. */
  private boolean isPlainlyWorse(T element, T mark) {
    return natural
        && element instanceof Double a
        && mark instanceof Double b
        && (inversion == 0 ? a < b : a > b);
  }

  private long keyOfDouble(double number) {
    return Double.isNaN(number) ? Long.MAX_VALUE : SortableBits.of(number) ^ inversion;
  }

  private int compareAgain(T a, T b) {
    for (int attempt = 1; attempt < ATTEMPTS; attempt++) {
      try {
        return compare(a, b);
      } catch (RuntimeException failure) {
        // The next attempt decides.
      }
    }
    return 0;
  }
}
