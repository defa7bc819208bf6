package io.github.watermarks.internal.store;

import static io.github.watermarks.internal.store.Stamps.isAfter;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A short run of a {@link StampedList}: stamps, each with a number or each with a value. */
public final class Chunk<V> extends TreeNode<Chunk<V>> {

  public static final int CAPACITY = 128;

  private static final double[] NO_NUMBERS = {};
  private static final Object[] NO_VALUES = {};

  long[] stamps;
  double[] numbers;
  @Nullable Object[] values;
  int from;
  int to;
  @Nullable Chunk<V> older;
  @Nullable Chunk<V> newer;

  Chunk(boolean ofNumbers, int capacity, int serial) {
    super(serial);
    this.stamps = new long[capacity];
    this.numbers = ofNumbers ? new double[capacity] : NO_NUMBERS;
    this.values = ofNumbers ? NO_VALUES : new Object[capacity];
  }

  /** The index of the first entry. */
  public int from() {
    return from;
  }

  /** The index after the last entry. */
  public int to() {
    return to;
  }

  public @Nullable Chunk<V> older() {
    return older;
  }

  public @Nullable Chunk<V> newer() {
    return newer;
  }

  public long stamp(int index) {
    return stamps[index];
  }

  public double number(int index) {
    return numbers[index];
  }

  @SuppressWarnings({"unchecked", "NullAway"}) // each index from "from" up to "to" holds a V
  public V value(int index) {
    return (V) values[index];
  }

  public void setNumber(int index, double number) {
    numbers[index] = number;
  }

  /** Overwrites one entry of values with another. */
  public void move(int index, int target) {
    stamps[target] = stamps[index];
    values[target] = values[index];
  }

  public boolean holdsNumbers() {
    return numbers.length > 0;
  }

  /** The index of the first entry after {@code stamp}, or {@link #to}. */
  public int indexAfter(long stamp) {
    int low = from;
    int high = to;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (isAfter(stamps[middle], stamp)) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  int size() {
    return to - from;
  }

  /** Whether the end of its arrays is reached. */
  public boolean isFull() {
    return to == stamps.length;
  }

  void put(int index, long stamp, double number, @Nullable V value) {
    stamps[index] = stamp;
    if (value == null) {
      numbers[index] = number;
    } else {
      values[index] = value;
    }
  }

  /** Moves the entries after {@code stamp} up by one, and returns the index that is then free. */
  int openGapAfter(long stamp) {
    int gap = to;
    // One scan back has one branch that is hard to guess, where a binary search has several.
    if (holdsNumbers()) {
      for (; gap > from && isAfter(stamps[gap - 1], stamp); gap--) {
        stamps[gap] = stamps[gap - 1];
        numbers[gap] = numbers[gap - 1];
      }
    } else {
      gap = indexAfter(stamp);
      copyTo(gap, this, gap + 1, to - gap);
    }
    to++;
    return gap;
  }

  void copyTo(int index, Chunk<V> target, int targetIndex, int count) {
    System.arraycopy(stamps, index, target.stamps, targetIndex, count);
    if (holdsNumbers()) {
      System.arraycopy(numbers, index, target.numbers, targetIndex, count);
    } else {
      System.arraycopy(values, index, target.values, targetIndex, count);
    }
  }

  /** Lets go of the values in a range that no longer holds entries. */
  void release(int start, int end) {
    if (!holdsNumbers()) {
      Arrays.fill(values, start, end, null);
    }
  }

  /** Moves the entries to the start of arrays of this capacity. */
  void repack(int capacity) {
    int size = size();
    if (capacity == stamps.length) {
      copyTo(from, this, 0, size);
      release(size, to);
    } else {
      stamps = Arrays.copyOfRange(stamps, from, from + capacity);
      if (holdsNumbers()) {
        numbers = Arrays.copyOfRange(numbers, from, from + capacity);
      } else {
        values = Arrays.copyOfRange(values, from, from + capacity);
      }
    }
    from = 0;
    to = size;
  }
}
