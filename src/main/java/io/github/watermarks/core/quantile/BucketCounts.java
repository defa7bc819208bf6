package io.github.watermarks.core.quantile;

import static io.github.watermarks.core.store.Stamps.NEVER;

import io.github.watermarks.core.window.ContentsReader;
import io.github.watermarks.core.window.ContentsWriter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The counts of the buckets that are in use, in ascending order. It is immutable. */
public final class BucketCounts {

  private final Buckets buckets;
  private final int[] indexes;
  private final long[] counts;
  private final long total;

  private BucketCounts(Builder builder) {
    this.buckets = builder.buckets;
    this.indexes = Arrays.copyOf(builder.indexes, builder.size);
    this.counts = Arrays.copyOf(builder.counts, builder.size);
    this.total = builder.total;
  }

  public static BucketCounts of(Buckets buckets, Histogram histogram) {
    Builder builder = new Builder(buckets, 8);
    histogram.forEach(builder::append);
    return new BucketCounts(builder);
  }

  /** Reads what {@link #write} wrote. It allocates only for the buckets that it has read. */
  public static BucketCounts read(ContentsReader in, Buckets buckets) {
    Builder builder = new Builder(buckets, 8);
    long total = in.whole(1, NEVER);
    int bucket = 0;
    while (builder.total < total) {
      long leastStep = builder.size == 0 ? buckets.lowest() : 1;
      bucket += (int) in.signed(leastStep, (long) buckets.ofNaN() - bucket);
      builder.append(bucket, in.whole(1, total - builder.total));
    }
    return new BucketCounts(builder);
  }

  public void write(ContentsWriter out) {
    out.whole(total);
    for (int i = 0; i < indexes.length; i++) {
      out.signed((long) indexes[i] - (i == 0 ? 0 : indexes[i - 1]));
      out.whole(counts[i]);
    }
  }

  public Buckets buckets() {
    return buckets;
  }

  public long total() {
    return total;
  }

  public void forEach(Histogram.Visitor visitor) {
    for (int i = 0; i < indexes.length; i++) {
      visitor.visit(indexes[i], counts[i]);
    }
  }

  /** Whether these can be the lowest and highest of its numbers. With a NaN, both are NaN. */
  public boolean hasRange(double min, double max) {
    int last = indexes[indexes.length - 1];
    return buckets.of(max) == last
        && (last == buckets.ofNaN()
            ? Double.isNaN(min)
            : buckets.of(min) == indexes[0] && min <= max);
  }

  /** The bucket of the number at a rank, counted from 0. */
  public int bucketAt(long rank) {
    int i = 0;
    while (rank >= counts[i]) {
      rank -= counts[i++];
    }
    return indexes[i];
  }

  /** How many numbers are in the buckets whose middle is at most {@code limit}. There is no NaN. */
  public long countUpTo(double limit) {
    long count = 0;
    for (int i = 0; i < indexes.length && buckets.middleOf(indexes[i]) <= limit; i++) {
      count += counts[i];
    }
    return count;
  }

  /** The counts of both, in the coarser buckets of the two. */
  public BucketCounts merge(BucketCounts other) {
    Buckets coarser = buckets.bits() <= other.buckets.bits() ? buckets : other.buckets;
    int[] own = coarsened(coarser);
    int[] theirs = other.coarsened(coarser);
    Builder both = new Builder(coarser, own.length + theirs.length);
    for (int i = 0, j = 0; i < own.length || j < theirs.length; ) {
      if (j == theirs.length || (i < own.length && own[i] <= theirs[j])) {
        both.append(own[i], counts[i++]);
      } else {
        both.append(theirs[j], other.counts[j++]);
      }
    }
    return new BucketCounts(both);
  }

  @Override
  public boolean equals(@Nullable Object object) {
    return object instanceof BucketCounts other
        && buckets.equals(other.buckets)
        && Arrays.equals(indexes, other.indexes)
        && Arrays.equals(counts, other.counts);
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(indexes) + Arrays.hashCode(counts);
  }

  private int[] coarsened(Buckets coarser) {
    return coarser.equals(buckets)
        ? indexes
        : Arrays.stream(indexes).map(bucket -> buckets.coarsen(bucket, coarser)).toArray();
  }

  private static final class Builder {
    private final Buckets buckets;
    private int[] indexes;
    private long[] counts;
    private int size;
    private long total;

    Builder(Buckets buckets, int capacity) {
      this.buckets = buckets;
      this.indexes = new int[capacity];
      this.counts = new long[capacity];
    }

    /** Takes the last bucket again, or a higher one. */
    void append(int bucket, long count) {
      if (size == 0 || indexes[size - 1] != bucket) {
        if (size == indexes.length) {
          indexes = Arrays.copyOf(indexes, 4 * size);
          counts = Arrays.copyOf(counts, 4 * size);
        }
        indexes[size++] = bucket;
      }
      counts[size - 1] += count;
      total += count;
    }
  }
}
