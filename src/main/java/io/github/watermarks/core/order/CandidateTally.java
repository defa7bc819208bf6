package io.github.watermarks.core.order;

import io.github.watermarks.core.numbers.Boxes;
import io.github.watermarks.core.state.Tally;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Gathers boxed numbers that are no better than the mark of a time window with no resolution, and
 * prunes them before the window sees any. Other elements are refused: two threads could store equal
 * ones at one reading of the clock, and only a lock tells which is the newer.
 */
final class CandidateTally<T> implements Tally<T> {

  private static final int CAPACITY = 256;

  /** Tallies cannot refuse what they took, so a window keeps room for all that there can be. */
  private static final int RESERVED = CAPACITY * Tally.MOST_OPEN;

  private final Extreme<T> extreme;
  private final long[] keys = new long[CAPACITY];
  private final long[] stamps = new long[CAPACITY];
  private final @Nullable Object[] elements = new Object[CAPACITY];
  private Class<?> type = Void.class;
  private long bestKey;
  private boolean takesTies;
  private int size;

  CandidateTally(Extreme<T> extreme) {
    this.extreme = extreme;
  }

  @Override
  public boolean open() {
    T best = extreme.bestWithRoomFor(RESERVED);
    if (best == null || !Boxes.isNumber(best)) {
      return false;
    }
    type = best.getClass();
    bestKey = extreme.order().keyOf(best);
    takesTies = true;
    return true;
  }

  @Override
  public void spareResult() {
    takesTies = false;
  }

  @Override
  public boolean prepare(T element) {
    if (element.getClass() != type || (size == CAPACITY && prune() > CAPACITY / 2)) {
      return false;
    }
    keys[size] = extreme.order().keyOf(element);
    // The highest key is also that of NaN.
    return keys[size] < bestKey
        || (takesTies && keys[size] == bestKey && bestKey != Long.MAX_VALUE);
  }

  @Override
  public void commit(T element, long now) {
    elements[size] = element;
    stamps[size++] = now;
  }

  @Override
  public void drain() {
    for (int i = 0, survivors = prune(); i < survivors; i++) {
      extreme.addAccepted(at(i), stamps[i]);
    }
    Arrays.fill(elements, 0, size, null);
    size = 0;
  }

  /** Keeps those that beat all later ones, and returns how many they are. */
  private int prune() {
    int first = size;
    for (int i = size - 1; i >= 0; i--) {
      if (first == size || keys[i] > keys[first]) {
        keys[--first] = keys[i];
        stamps[first] = stamps[i];
        elements[first] = elements[i];
      }
    }
    int survivors = size - first;
    System.arraycopy(keys, first, keys, 0, survivors);
    System.arraycopy(stamps, first, stamps, 0, survivors);
    System.arraycopy(elements, first, elements, 0, survivors);
    Arrays.fill(elements, survivors, size, null);
    size = survivors;
    return size;
  }

  @SuppressWarnings({"unchecked", "NullAway"}) // each index below the size holds a T
  private T at(int index) {
    return (T) elements[index];
  }
}
