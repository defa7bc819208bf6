package io.github.watermarks.internal.statistic.sum;

import io.github.watermarks.Summary;
import io.github.watermarks.internal.Figures;
import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.fold.NumberEntries;
import io.github.watermarks.internal.statistic.fold.SlicePartial;

/**
 * Count, sum, mean, variance, min and max.
 *
 * <p>The spread is kept as the sums of the distances from a pivot and of their squares, which takes
 * no division. The pivot is one of the numbers, and is moved to their mean every few dozen, so a
 * small spread on a high level keeps its digits. With a huge number among them, all are scaled down
 * by a power of two, so that nothing overflows on the way to a figure that fits.
 */
public final class Moments extends CompensatedSum implements SlicePartial<Moments> {

  public static final NumberEntries<Moments> FOLD = new NumberEntries<>(Moments::new, true);

  /** Below this, even 2^63 squared distances times their count fit a double. */
  private static final double HUGE = 0x1p447;

  private static final double SCALE = 0x1p-600;

  /** Among this many numbers, a new min or max is too common to branch on. */
  private static final int FEW = 16;

  private boolean scaled;
  private double pivot;
  private double distances;
  private double squares;
  private double min = Double.POSITIVE_INFINITY;
  private double max = Double.NEGATIVE_INFINITY;

  private Moments() {}

  /** {@code size} is 0 for a window with no size of its own. */
  public static Summary summarise(Moments older, Moments newer, int size) {
    return older.scaled || newer.scaled
        ? summariseScaled(older, newer, size)
        : summarisePlain(older, newer, size);
  }

  @Override
  public void clear() {
    count = 0;
    sum = 0;
    errors = 0;
    scaled = false;
    pivot = 0;
    distances = 0;
    squares = 0;
    min = Double.POSITIVE_INFINITY;
    max = Double.NEGATIVE_INFINITY;
  }

  @Override
  public void add(long stamp, double number) {
    accumulate(number, isReadyFor(number) ? number : tidyFor(number));
  }

  @Override
  public void setToPrepended(long stamp, double number, Moments newer) {
    set(newer);
    add(stamp, number);
  }

  @Override
  public void addAll(Moments newer) {
    if (newer.count == 0) {
      return;
    }
    if (count == 0) {
      set(newer);
      return;
    }
    if (scaled != newer.scaled) {
      newer = newer.copy();
      newer.scaleDown();
      scaleDown();
    }
    if (count < newer.count) {
      movePivot(newer.pivot);
    }
    double gap = newer.pivot - pivot;
    double shifted = newer.distances + newer.count * gap;
    squares += newer.squares + gap * (newer.distances + shifted);
    distances += shifted;
    count += newer.count;
    addToSum(newer.sum);
    errors += newer.errors;
    min = Math.min(min, newer.min);
    max = Math.max(max, newer.max);
    if (count > CARRY_EVERY) {
      recentre();
    }
  }

  @Override
  public void save(ContentsWriter out) {
    saveSum(out);
    out.flag(scaled);
    out.number(pivot);
    out.number(distances);
    out.number(squares);
    out.number(min);
    out.number(max);
  }

  @Override
  public long load(ContentsReader in, long stamp) {
    loadSum(in);
    scaled = in.flag();
    pivot = in.number();
    distances = in.number();
    squares = in.number();
    min = in.number();
    max = in.number();
    return count;
  }

  private static Summary summarisePlain(Moments a, Moments b, int size) {
    long all = a.count + b.count;
    double variance = a.count >= b.count ? a.varianceWith(b) : b.varianceWith(a);
    double total = a.sumWith(b);
    return summary(
        size,
        all,
        total,
        total / all,
        variance,
        Math.sqrt(variance),
        Math.min(a.min, b.min),
        Math.max(a.max, b.max));
  }

  private static Summary summariseScaled(Moments a, Moments b, int size) {
    Moments both = new Moments();
    both.addAll(a);
    both.addAll(b);
    double min = both.min;
    double max = both.max;
    if (!Double.isFinite(min) || !Double.isFinite(max)) {
      return summary(size, both.count, min + max, min + max, Double.NaN, Double.NaN, min, max);
    }
    Moments none = new Moments();
    double total = both.sumWith(none);
    double variance = both.varianceWith(none);
    return summary(
        size,
        both.count,
        total / SCALE,
        total / both.count / SCALE,
        variance / SCALE / SCALE,
        Math.sqrt(variance) / SCALE,
        min,
        max);
  }

  private static Summary summary(
      int size,
      long count,
      double sum,
      double mean,
      double variance,
      double stdev,
      double min,
      double max) {
    // With a branch among its arguments, the JIT would first fill the record with zeros.
    long window = size > 0 ? size : count;
    double meanWithin = Figures.meanWithin(mean, min, max);
    double midrange = Figures.midrange(min, max);
    return new Summary(
        window, count, sum, meanWithin, variance, stdev, min, max, max - min, midrange);
  }

  /** The other has no more numbers than this, whose pivot is therefore near enough to the mean. */
  private double varianceWith(Moments other) {
    double n = (double) (count + other.count);
    double gap = other.count == 0 ? 0 : other.pivot - pivot;
    double shifted = other.distances + other.count * gap;
    double allDistances = distances + shifted;
    double allSquares = squares + other.squares + gap * (other.distances + shifted);
    double spread = n * allSquares - allDistances * allDistances;
    return spread > 0 ? spread / (n * (n - 1)) : 0;
  }

  /** Whether a number can be added with no scaling, and with no move of the pivot first. */
  private boolean isReadyFor(double number) {
    return (count & (CARRY_EVERY - 1)) != 0 && !scaled && Math.abs(number) < HUGE;
  }

  /** {@code term} is the number as scaled. */
  private void accumulate(double number, double term) {
    double distance = term - pivot;
    addToSum(term);
    count++;
    distances += distance;
    squares += distance * distance;
    if (count <= FEW || !(number > min && number < max)) {
      min = Math.min(min, number);
      max = Math.max(max, number);
    }
  }

  /** Makes ready for a number, and returns it scaled. */
  private double tidyFor(double number) {
    if (!(Math.abs(number) < HUGE)) {
      scaleDown();
    }
    double term = scaled ? number * SCALE : number;
    if (count == 0) {
      pivot = term;
    } else if (count % CARRY_EVERY == 0) {
      recentre();
    }
    return term;
  }

  private void recentre() {
    carry();
    movePivot(pivot + distances / count);
  }

  private void movePivot(double target) {
    double gap = pivot - target;
    double shifted = distances + count * gap;
    squares += gap * (distances + shifted);
    distances = shifted;
    pivot = target;
  }

  private void scaleDown() {
    if (!scaled) {
      scaled = true;
      sum *= SCALE;
      errors *= SCALE;
      pivot *= SCALE;
      distances *= SCALE;
      squares = squares * SCALE * SCALE;
    }
  }

  private Moments copy() {
    Moments copy = new Moments();
    copy.set(this);
    return copy;
  }

  private void set(Moments other) {
    setSum(other);
    scaled = other.scaled;
    pivot = other.pivot;
    distances = other.distances;
    squares = other.squares;
    min = other.min;
    max = other.max;
  }
}
