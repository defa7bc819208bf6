package io.github.watermarks.internal.statistic.extreme;

import io.github.watermarks.internal.statistic.WriteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Gathers boxed numbers that are worse than the mark of a time window with no resolution, and
 * prunes them before the window sees any. It rejects ties with the mark, which would become the
 * result. It rejects other types too: two threads could store equal elements at one reading of the
 * clock, and only a lock tells which is the newer.
 */
final class CandidateBuffer<T> implements WriteBuffer<T> {

  private static final int CAPACITY = 256;

  static final int ROOM_NEEDED = CAPACITY * WriteBuffer.MOST_OPEN;

  private final Extreme<T> extreme;
  private final Order<T> order;
  private final Class<?> type;
  private final long bestKey;
  private final long deadline;

  private long[] keys = new long[4];
  private long[] stamps = new long[4];
  private @Nullable Object[] elements = new Object[4];
  private int size;

  CandidateBuffer(Extreme<T> extreme, Order<T> order, T best, long deadline) {
    this.extreme = extreme;
    this.order = order;
    this.type = best.getClass();
    this.bestKey = order.keyOf(best);
    this.deadline = deadline;
  }

  @Override
  public long deadline() {
    return deadline;
  }

  @Override
  public boolean prepare(T element) {
    if (element.getClass() != type || (size == keys.length && !makeRoom())) {
      return false;
    }
    keys[size] = order.keyOf(element);
    return keys[size] < bestKey;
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
  }

  private boolean makeRoom() {
    if (size == CAPACITY) {
      return prune() <= CAPACITY / 2;
    }
    keys = Arrays.copyOf(keys, 4 * size);
    stamps = Arrays.copyOf(stamps, 4 * size);
    elements = Arrays.copyOf(elements, 4 * size);
    return true;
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
