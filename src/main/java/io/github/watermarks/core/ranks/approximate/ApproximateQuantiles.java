package io.github.watermarks.core.ranks.approximate;

import static io.github.watermarks.core.store.Stamps.NEVER;
import static io.github.watermarks.core.store.Stamps.isAfter;
import static java.util.Objects.requireNonNull;

import io.github.watermarks.core.numbers.SliceableStatistic;
import io.github.watermarks.core.ranks.Quantiles;
import io.github.watermarks.core.state.ContentsReader;
import io.github.watermarks.core.state.ContentsWriter;
import io.github.watermarks.core.state.Tally;
import io.github.watermarks.core.store.Chunk;
import io.github.watermarks.core.window.WindowSpec;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Quantiles within a relative error, from the bucket counts of the window and its exact range.
 *
 * <ul>
 *   <li>Invariant: {@code total} counts the window. With slices, {@code open} counts the newest and
 *       each other has its counts packed. Counts are whole, so taking them away leaves no trace.
 *   <li>Time: O(1) for a number or a quantile, and O(buckets) when a slice closes or leaves.
 *   <li>Space: O(buckets) for each slice, or else the numbers themselves.
 * </ul>
 */
public final class ApproximateQuantiles<T, R> extends SliceableStatistic<T, Range, R> {

  /** This many numbers are packed as they come, so that a quiet key needs no histogram. */
  private static final int FEW = 8;

  private final Buckets buckets;
  private final Quantiles<R> quantiles;

  // Each is null while it would count only a few numbers.
  private @Nullable Histogram total;
  private @Nullable Histogram open;
  private long count;

  public ApproximateQuantiles(
      WindowSpec<?> window,
      ToDoubleFunction<? super T> valueOf,
      Buckets buckets,
      Quantiles<R> quantiles) {
    super(window, valueOf, Range.FOLD);
    this.buckets = buckets;
    this.quantiles = quantiles;
  }

  @Override
  protected void add(long stamp, double number) {
    if (open != null && entries.size() > 0 && isAfter(stamp, entries.newestStamp())) {
      closeNewestSlice();
    }
    super.add(stamp, number);
    count(stamp, buckets.of(number), 1);
  }

  @Override
  protected void evict(int leaving) {
    if (leaving == entries.size()) {
      total = null;
      open = null;
      count = 0;
    } else {
      entries.visitOldest(leaving, (chunk, i) -> visitCounts(chunk, i, this::subtract));
    }
    super.evict(leaving);
  }

  @Override
  public @Nullable R result(long horizon) {
    return count == 0 ? null : entries.read(0, this::read);
  }

  @Override
  public @Nullable Tally<T> tally() {
    return window.isSliced() ? new BucketTally() : null;
  }

  @Override
  public void save(ContentsWriter out, long horizon) {
    closeNewestSlice();
    super.save(out, horizon);
  }

  @Override
  protected void saveSlice(ContentsWriter out, Range slice) {
    slice.save(out);
  }

  @Override
  protected long loadSlice(ContentsReader in, long stamp) {
    Range slice = new Range();
    long numbers = slice.load(in, buckets, NEVER / 2 - count);
    entries.add(stamp, 0, slice);
    count += numbers;
    if (total != null) {
      slice.counts().forEach(total::add);
    } else if (count > FEW) {
      total = countAll();
    }
    return numbers;
  }

  /** Counts numbers whose entry has been made. */
  private void count(long stamp, int bucket, long numbers) {
    count += numbers;
    if (window.isSliced() && (open == null || entries.isLate(stamp))) {
      requireNonNull(entries.valueAt(stamp)).counts().add(bucket, numbers);
    } else if (open != null) {
      open.add(bucket, numbers);
    }
    if (total != null) {
      total.add(bucket, numbers);
    } else if (count > FEW) {
      total = countAll();
    }
    if (open == null && total != null && window.isSliced()) {
      open = new Histogram();
    }
  }

  private void subtract(int bucket, long numbers) {
    count -= numbers;
    if (total != null) {
      total.add(bucket, -numbers);
    }
  }

  private void closeNewestSlice() {
    if (open != null) {
      requireNonNull(entries.valueAt(entries.newestStamp())).counts().addAll(open);
    }
  }

  /** For a window with no open histogram. */
  private Histogram countAll() {
    Histogram all = new Histogram();
    entries.visitOldest(entries.size(), (chunk, i) -> visitCounts(chunk, i, all::add));
    return all;
  }

  private void visitCounts(Chunk<Range> chunk, int index, Histogram.Visitor visitor) {
    if (chunk.holdsNumbers()) {
      visitor.visit(buckets.of(chunk.number(index)), 1);
    } else {
      chunk.value(index).counts().forEach(visitor);
    }
  }

  private R read(Range older, Range newer) {
    double min = Math.min(older.min, newer.min);
    double max = Math.max(older.max, newer.max);
    if (Double.isNaN(min)) {
      return quantiles.ofNaN();
    }
    Histogram counts = total == null ? countAll() : total;
    return quantiles.read(
        rank -> {
          if (rank == 0 || rank == count - 1) {
            return rank == 0 ? min : max;
          }
          return Math.min(Math.max(buckets.middleOf(counts.bucketAt(rank)), min), max);
        },
        count);
  }

  private final class BucketTally extends SliceTally {

    private final Range range = new Range();
    private final NearbyCounts counts = new NearbyCounts();

    @Override
    protected void tally(long stamp, double number) {
      range.add(stamp, number);
      counts.increment(buckets.of(number));
    }

    @Override
    public void drain() {
      drainInto(sliceStamp(), range);
      counts.drain((bucket, numbers) -> count(sliceStamp(), bucket, numbers));
    }
  }
}
