package io.github.watermarks.internal.statistic.quantile;

import static io.github.watermarks.internal.store.Stamps.NEVER;

import io.github.watermarks.internal.saving.ContentsReader;
import io.github.watermarks.internal.saving.ContentsWriter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The counts of some buckets, in ascending order. It is immutable.
 *
 * <p>They are kept in <em>runs</em> of neighbouring buckets, so that a merge adds whole arrays. A
 * run starts and ends with a bucket that is in use, and ends wherever more than {@link
 * #LONGEST_GAP} in a row are not. So equal counts have equal runs, and numbers that lie far apart
 * take little memory.
 */
public final class BucketCounts {
  private static final int LONGEST_GAP = 8;
  private static final int LOW_BITS = 31;

  private final Buckets buckets;

  /** The first and the last bucket of each run. */
  private final int[] runs;

  /**
   * Those of all runs, one after the other. These are the low 31 bits, which halves the memory that
   * a merge goes through.
   */
  private final int[] counts;

  /** The other bits, only if the total needs them. */
  private final int @Nullable [] highs;

  private final long total;

  private BucketCounts(
      Buckets buckets, int[] runs, int[] counts, int @Nullable [] highs, long total) {
    this.highs = highs;
    this.buckets = buckets;
    this.runs = runs;
    this.counts = counts;
    this.total = total;
  }

  public static BucketCounts of(Buckets buckets, Histogram histogram) {
    Builder builder = new Builder(buckets);
    histogram.forEach(builder::append);
    return builder.build();
  }

  /** Counts numbers whose range is known. With a NaN, both ends are NaN. */
  public static BucketCounts of(Buckets buckets, double[] numbers, double min, double max) {
    int lowest = buckets.of(min);
    int width = buckets.of(max) - lowest + 1;
    if (Double.isNaN(min) || width > 4L * numbers.length) {
      Histogram sparse = new Histogram();
      for (double number : numbers) {
        sparse.add(buckets.of(number), 1);
      }
      return of(buckets, sparse);
    }
    int[] dense = new int[width];
    for (double number : numbers) {
      dense[buckets.of(number) - lowest]++;
    }
    Builder builder = new Builder(buckets);
    for (int i = 0; i < width; i++) {
      if (dense[i] > 0) {
        builder.append(lowest + i, dense[i]);
      }
    }
    return builder.build();
  }

  /** Reads what {@link #write} wrote. It allocates only for the buckets that it has read. */
  public static BucketCounts read(ContentsReader in, Buckets buckets) {
    Builder builder = new Builder(buckets);
    long total = in.whole(1, NEVER);
    int bucket = 0;
    while (builder.total < total) {
      long leastStep = builder.total == 0 ? buckets.lowest() : 1;
      bucket += (int) in.signed(leastStep, (long) buckets.ofNaN() - bucket);
      builder.append(bucket, in.whole(1, total - builder.total));
    }
    return builder.build();
  }

  public void write(ContentsWriter out) {
    out.whole(total);
    long[] previous = {0};
    forEach(
        (bucket, count) -> {
          out.signed(bucket - previous[0]);
          out.whole(count);
          previous[0] = bucket;
        });
  }

  public Buckets buckets() {
    return buckets;
  }

  public long total() {
    return total;
  }

  /** Visits the buckets that are in use. */
  public void forEach(Histogram.Visitor visitor) {
    int index = 0;
    for (int run = 0; run < runs.length; run += 2) {
      for (int bucket = runs[run]; bucket <= runs[run + 1]; bucket++, index++) {
        if (countAt(index) != 0) {
          visitor.visit(bucket, countAt(index));
        }
      }
    }
  }

  /** Whether these can be the lowest and highest of its numbers. With a NaN, both are NaN. */
  public boolean hasRange(double min, double max) {
    int last = runs[runs.length - 1];
    return buckets.of(max) == last
        && (last == buckets.ofNaN() ? Double.isNaN(min) : buckets.of(min) == runs[0] && min <= max);
  }

  /** The bucket of the number at a rank, counted from 0. */
  public int bucketAt(long rank) {
    int index = 0;
    while (rank >= countAt(index)) {
      rank -= countAt(index++);
    }
    int run = 0;
    for (; index >= lengthOf(runs, run); run += 2) {
      index -= lengthOf(runs, run);
    }
    return runs[run] + index;
  }

  /** How many numbers are in the buckets whose middle is at most {@code limit}. There is no NaN. */
  public long countUpTo(double limit) {
    long[] below = {0};
    forEach((bucket, count) -> below[0] += buckets.middleOf(bucket) <= limit ? count : 0);
    return below[0];
  }

  /** The counts of both, in the coarser buckets of the two. */
  public BucketCounts merge(BucketCounts other) {
    if (buckets.bits() != other.buckets.bits()) {
      return buckets.bits() < other.buckets.bits()
          ? merge(other.coarsened(buckets))
          : other.merge(this);
    }
    int[] joined = Arrays.equals(runs, other.runs) ? runs : join(runs, other.runs);
    if (total + other.total > Integer.MAX_VALUE) {
      return mergeLarge(other, joined);
    }
    // Only arrays that line up are added several at a time, and one of the two often does already.
    boolean isWider = counts.length >= other.counts.length;
    BucketCounts wider = isWider ? this : other;
    BucketCounts narrower = isWider ? other : this;
    int[] sums = narrower.spread(narrower.counts, joined);
    int[] more =
        Arrays.equals(wider.runs, joined) ? wider.counts : wider.spread(wider.counts, joined);
    for (int i = 0; i < sums.length; i++) {
      sums[i] += more[i];
    }
    return new BucketCounts(buckets, joined, sums, null, total + other.total);
  }

  @Override
  public boolean equals(@Nullable Object object) {
    return object instanceof BucketCounts other
        && buckets.equals(other.buckets)
        && Arrays.equals(runs, other.runs)
        && Arrays.equals(counts, other.counts)
        && Arrays.equals(highs, other.highs);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(runs) + Arrays.hashCode(counts);
  }

  private long countAt(int index) {
    return highs == null
        ? counts[index]
        : counts[index] + (Integer.toUnsignedLong(highs[index]) << LOW_BITS);
  }

  private BucketCounts mergeLarge(BucketCounts other, int[] joined) {
    BucketCounts some = over(joined);
    BucketCounts more = other.over(joined);
    long[] sums = new long[some.counts.length];
    Arrays.setAll(sums, i -> some.countAt(i) + more.countAt(i));
    return packed(buckets, joined, sums, sums.length, total + other.total);
  }

  private BucketCounts over(int[] covering) {
    return new BucketCounts(
        buckets,
        covering,
        spread(counts, covering),
        highs == null ? null : spread(highs, covering),
        total);
  }

  private static BucketCounts packed(
      Buckets buckets, int[] runs, long[] whole, int length, long total) {
    int[] lows = new int[length];
    for (int i = 0; i < length; i++) {
      lows[i] = (int) (whole[i] & Integer.MAX_VALUE);
    }
    int[] highs =
        total <= Integer.MAX_VALUE
            ? null
            : Arrays.stream(whole, 0, length)
                .mapToInt(count -> (int) (count >>> LOW_BITS))
                .toArray();
    return new BucketCounts(buckets, runs, lows, highs, total);
  }

  private BucketCounts coarsened(Buckets coarser) {
    Builder builder = new Builder(coarser);
    forEach((bucket, count) -> builder.append(buckets.coarsen(bucket, coarser), count));
    return builder.build();
  }

  /** A copy of one of its arrays, laid out for some runs that cover its own. */
  private int[] spread(int[] own, int[] covering) {
    if (Arrays.equals(runs, covering)) {
      return own.clone();
    }
    int length = 0;
    for (int run = 0; run < covering.length; run += 2) {
      length += lengthOf(covering, run);
    }
    int[] spread = new int[length];
    int cover = 0;
    int coverStart = 0;
    int from = 0;
    for (int run = 0; run < runs.length; from += lengthOf(runs, run), run += 2) {
      for (; covering[cover + 1] < runs[run]; cover += 2) {
        coverStart += lengthOf(covering, cover);
      }
      System.arraycopy(
          own, from, spread, coverStart + runs[run] - covering[cover], lengthOf(runs, run));
    }
    return spread;
  }

  private static int[] join(int[] some, int[] others) {
    int[] joined = new int[some.length + others.length];
    int size = 0;
    for (int i = 0, j = 0; i < some.length || j < others.length; ) {
      boolean takesSome = j == others.length || (i < some.length && some[i] <= others[j]);
      int first = takesSome ? some[i++] : others[j++];
      int last = takesSome ? some[i++] : others[j++];
      if (size == 0 || first - joined[size - 1] - 1 > LONGEST_GAP) {
        joined[size++] = first;
        joined[size++] = last;
      } else {
        joined[size - 1] = Math.max(joined[size - 1], last);
      }
    }
    return Arrays.copyOf(joined, size);
  }

  private static int lengthOf(int[] runs, int run) {
    return runs[run + 1] - runs[run] + 1;
  }

  private static final class Builder {
    private final Buckets buckets;
    private int[] runs = new int[8];
    private long[] counts = new long[16];
    private int runsSize;
    private int size;
    private long total;

    Builder(Buckets buckets) {
      this.buckets = buckets;
    }

    /** Takes the last bucket again, or a higher one. */
    void append(int bucket, long count) {
      if (runsSize == 0 || bucket - runs[runsSize - 1] - 1 > LONGEST_GAP) {
        runs = runsSize == runs.length ? Arrays.copyOf(runs, 4 * runsSize) : runs;
        runs[runsSize] = bucket;
        runs[runsSize + 1] = bucket - 1;
        runsSize += 2;
      }
      size += bucket - runs[runsSize - 1];
      runs[runsSize - 1] = bucket;
      counts = size > counts.length ? Arrays.copyOf(counts, 4 * size) : counts;
      counts[size - 1] += count;
      total += count;
    }

    BucketCounts build() {
      return packed(buckets, Arrays.copyOf(runs, runsSize), counts, size, total);
    }
  }
}
