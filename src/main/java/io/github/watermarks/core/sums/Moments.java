package io.github.watermarks.core.sums;

import io.github.watermarks.core.numbers.PartialFold;
import io.github.watermarks.core.numbers.SlicePartial;
import io.github.watermarks.core.state.ContentsReader;
import io.github.watermarks.core.state.ContentsWriter;
import java.util.function.BiFunction;

/**
 * Count, sum, mean, variance, min and max.
 *
 * <p>The spread is kept as the sums of the distances from a pivot and of their squares, which takes
 * no division. The pivot is one of the numbers, and is moved to their mean every few dozen, so a
 * small spread on a high level keeps its digits. With a huge number among them, all are scaled down
 * by a power of two, so that nothing overflows on the way to a figure that fits.
 */
public final class Moments extends CompensatedSum implements SlicePartial<Moments> {

  /** Builds the API's summary from the figures that the core keeps. */
  @FunctionalInterface
  public interface SummaryFactory<R> {
    R create(
        long window, long count, double sum, double mean, double variance, double min, double max);
  }

  public static final PartialFold<Moments> FOLD = new PartialFold<>(Moments::new, true);

  /** Below this, even 2^63 squared distances times their count fit a double. */
  private static final double HUGE = 0x1p447;

  private static final double SCALED_DOWN = 0x1p-600;

  /** Among this many numbers, a new min or max is too common to branch on. */
  private static final int FEW = 16;

  private double scale = 1;
  private double pivot;
  private double distances;
  private double squares;
  private double min = Double.POSITIVE_INFINITY;
  private double max = Double.NEGATIVE_INFINITY;

  private Moments() {}

  /** {@code size} is 0 for a window with no size of its own. */
  public static <R> BiFunction<Moments, Moments, R> finish(int size, SummaryFactory<R> factory) {
    return (older, newer) -> {
      if (older.scale != newer.scale) {
        Moments both = new Moments();
        both.addAll(older);
        both.addAll(newer);
        older = both;
        newer = new Moments();
      }
      boolean olderIsLarger = older.count >= newer.count;
      return (olderIsLarger ? older : newer)
          .summariseWith(olderIsLarger ? newer : older, size, factory);
    };
  }

  @Override
  public void clear() {
    count = 0;
    sum = 0;
    errors = 0;
    scale = 1;
    pivot = 0;
    distances = 0;
    squares = 0;
    min = Double.POSITIVE_INFINITY;
    max = Double.NEGATIVE_INFINITY;
  }

  @Override
  public void add(long stamp, double number) {
    if (needsTidying(number)) {
      tidyFor(number);
    }
    setToSum(this, number);
  }

  @Override
  public void setToPrefixed(long stamp, double number, Moments others) {
    if (others.needsTidying(number)) {
      set(others);
      add(stamp, number);
    } else {
      scale = others.scale;
      pivot = others.pivot;
      min = others.min;
      max = others.max;
      setToSum(others, number);
    }
  }

  private void setToSum(Moments others, double number) {
    double scaled = number * scale;
    double distance = scaled - pivot;
    double rounded = others.sum + scaled;
    errors = others.errors + roundingError(others.sum, scaled, rounded);
    sum = rounded;
    count = others.count + 1;
    distances = others.distances + distance;
    squares = others.squares + distance * distance;
    if (count <= FEW || !(number > min && number < max)) {
      min = Math.min(min, number);
      max = Math.max(max, number);
    }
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
    if (scale != newer.scale) {
      Moments copy = new Moments();
      copy.set(newer);
      copy.scaleDown();
      scaleDown();
      newer = copy;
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
    out.whole(scale == 1 ? 0 : 1);
    out.number(pivot);
    out.number(distances);
    out.number(squares);
    out.number(min);
    out.number(max);
  }

  @Override
  public void load(ContentsReader in, long stamp) {
    loadSum(in);
    scale = in.whole(0, 1) == 0 ? 1 : SCALED_DOWN;
    pivot = in.number();
    distances = in.number();
    squares = in.number();
    min = in.number();
    max = in.number();
  }

  /** The other has no more numbers than this, whose pivot is therefore near enough to the mean. */
  private <R> R summariseWith(Moments other, int size, SummaryFactory<R> factory) {
    long all = count + other.count;
    double n = (double) all;
    double gap = other.count == 0 ? 0 : other.pivot - pivot;
    double shifted = other.distances + other.count * gap;
    double allDistances = distances + shifted;
    double allSquares = squares + other.squares + gap * (other.distances + shifted);
    double spread = n * allSquares - allDistances * allDistances;
    double variance = spread > 0 ? spread / (n * (n - 1)) : 0;
    double total = sumWith(other);
    double mean = total / n;
    double low = Math.min(min, other.min);
    double high = Math.max(max, other.max);
    if (scale != 1) {
      boolean finite = Double.isFinite(low) && Double.isFinite(high);
      total = finite ? total / scale : low + high;
      mean = finite ? mean / scale : low + high;
      variance = finite ? variance / scale / scale : Double.NaN;
    }
    return factory.create(size > 0 ? size : all, all, total, mean, variance, low, high);
  }

  private boolean needsTidying(double number) {
    return (count & (CARRY_EVERY - 1)) == 0 || !(Math.abs(number * scale) < HUGE);
  }

  /** Makes ready for a number, and returns it scaled. */
  private void tidyFor(double number) {
    if (!(Math.abs(number) < HUGE)) {
      scaleDown();
    }
    if (count == 0) {
      pivot = number * scale;
    } else {
      recentre();
    }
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
    if (scale == 1) {
      scale = SCALED_DOWN;
      sum *= scale;
      errors *= scale;
      pivot *= scale;
      distances *= scale;
      squares = squares * scale * scale;
    }
  }

  private void set(Moments other) {
    count = other.count;
    sum = other.sum;
    errors = other.errors;
    scale = other.scale;
    pivot = other.pivot;
    distances = other.distances;
    squares = other.squares;
    min = other.min;
    max = other.max;
  }
}
