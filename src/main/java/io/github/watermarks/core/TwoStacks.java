package io.github.watermarks.core;

/**
 * A {@link Fold} over a sliding window, with no subtraction.
 *
 * <ul>
 *   <li>Invariant: the window is an older part, with a saved fold for each of its suffixes, and a
 *       newer part in one running fold. The pivot is the last value of the older part, so it stays
 *       in the window until the next rebuild.
 *   <li>Time: amortised O(1), with an O(n) rebuild when a result finds the older part used up.
 *   <li>Space: O(n).
 *   <li>Paper: Tangwongsan, Hirzel and Schneider, "Low-latency sliding-window aggregation in
 *       worst-case constant time", 2017, which describes this baseline as Two-Stacks.
 * </ul>
 */
final class TwoStacks<R> implements NumberSequence<R> {

  private static final double[] NO_SUFFIXES = {};

  private final Fold<R> fold;
  private final int width;
  private final LongRing valueBits = new LongRing();

  /** The fold of the last k values of the older part is at {@code (k - 1) * width}. */
  private double[] suffixes = NO_SUFFIXES;

  /** How many folds fit {@link #suffixes}. */
  private int room;

  /** The size of the older part. At 0 the folds are stale, and the next result rebuilds them. */
  private int older;

  /**
   * Set by a value that came late enough to land in the older part, which costs a rebuild. From
   * then on that part is at most half the window, so only a value half a window late lands there.
   */
  private boolean disordered;

  TwoStacks(Fold<R> fold) {
    this.fold = fold;
    this.width = fold.width();
  }

  @Override
  public void insert(int index, double value) {
    valueBits.insert(index, Double.doubleToRawLongBits(value));
    if (index < older) {
      disordered = true;
      older = 0;
    } else if (older > 0) {
      fold.add(value);
    }
  }

  @Override
  public void removeOldest(int count) {
    valueBits.removeOldest(count);
    older = Math.max(0, older - count);
    if (Capacity.isWasteful(room, valueBits.size())) {
      suffixes = NO_SUFFIXES;
      room = 0;
      older = 0;
    }
  }

  @Override
  public R result() {
    if (older == 0) {
      rebuild();
    }
    return fold.combine(suffixes, (older - 1) * width);
  }

  private void rebuild() {
    int size = valueBits.size();
    int split = disordered ? (size + 1) / 2 : size;
    if (room < split) {
      suffixes = new double[Math.multiplyExact(split, width)];
      room = split;
    }
    double pivot = value(split - 1);
    saveSuffixes(split, pivot);
    fold.clear(pivot);
    for (int i = split; i < size; i++) {
      fold.add(value(i));
    }
    older = split;
  }

  private void saveSuffixes(int count, double pivot) {
    // A fold that does not escape is kept in registers, and is not even allocated.
    Fold<R> suffix = fold.another();
    suffix.clear(pivot);
    for (int k = 0; k < count; k++) {
      suffix.add(value(count - 1 - k));
      suffix.save(suffixes, k * width);
    }
  }

  private double value(int index) {
    return Double.longBitsToDouble(valueBits.get(index));
  }
}
