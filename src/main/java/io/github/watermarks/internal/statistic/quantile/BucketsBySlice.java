package io.github.watermarks.internal.statistic.quantile;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.SavedEntries;
import io.github.watermarks.internal.statistic.StatisticState;
import io.github.watermarks.internal.statistic.fold.NumberEntries;
import io.github.watermarks.internal.statistic.fold.NumberFold;
import io.github.watermarks.internal.statistic.fold.SlicePartial;
import io.github.watermarks.internal.window.WindowSpec;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Keeps exact figures and a count for each bucket, slice by slice, and no number.
 *
 * <ul>
 *   <li>Invariant: {@code total} counts the window. Each slice has its counts packed, except that
 *       {@code open} has the latest of the newest slice.
 *   <li>Time: O(1) for a number or a quantile, and O(buckets) when a slice closes or leaves.
 *   <li>Space: O(buckets) for each slice.
 * </ul>
 */
public final class BucketsBySlice<T, P extends SlicePartial<P>, R>
    extends NumberFold<T, BucketedSlice<P>, R> {

  private final Buckets buckets;
  private final BucketReader<P, R> reader;

  // Each is null while it would count only a few numbers, so that a quiet key stays small.
  private @Nullable Histogram total;
  private @Nullable Histogram open;

  private BucketsBySlice(
      WindowSpec<?> window,
      ToDoubleFunction<? super T> valueOf,
      Buckets buckets,
      NumberEntries<BucketedSlice<P>> fold,
      BucketReader<P, R> reader) {
    super(window, valueOf, fold);
    this.buckets = buckets;
    this.reader = reader;
  }

  @Override
  public R apply(BucketedSlice<P> older, BucketedSlice<P> newer) {
    return reader.read(older.figures, newer.figures, total == null ? countAll() : total);
  }

  public static <T, P extends SlicePartial<P>, R> Supplier<StatisticState<T, R>> supplier(
      WindowSpec<?> window,
      ToDoubleFunction<? super T> valueOf,
      Buckets buckets,
      NumberEntries<P> figures,
      BucketReader<P, R> reader) {
    NumberEntries<BucketedSlice<P>> fold =
        new NumberEntries<>(
            () -> new BucketedSlice<>(figures.empty(), buckets), figures.commutes());
    return () -> new BucketsBySlice<>(window, valueOf, buckets, fold, reader);
  }

  @Override
  protected void add(long stamp) {
    if (!entries.isLate(storage.entryFor(stamp)) && !hasEntryFor(stamp)) {
      packOpenCounts();
    }
    super.add(stamp);
    count(stamp, buckets.of(number), 1);
  }

  @Override
  protected void evict(int count) {
    Histogram counted = total;
    if (count == entries.size()) {
      total = null;
      open = null;
    } else if (counted != null) {
      visitOldest(count, (bucket, numbers) -> counted.add(bucket, -numbers));
    }
    super.evict(count);
  }

  @Override
  protected SliceBuffer newBuffer(long deadline) {
    Histogram counts = new Histogram();
    return new SliceBuffer(deadline) {
      @Override
      protected void gather(double value) {
        super.gather(value);
        counts.add(buckets.of(value), 1);
      }

      @Override
      public void drain() {
        super.drain();
        counts.forEach((bucket, numbers) -> count(stamp, bucket, numbers));
      }
    };
  }

  @Override
  public void save(ContentsWriter out, long horizon) {
    packOpenCounts();
    super.save(out, horizon);
  }

  @Override
  protected void read(SavedEntries saved) {
    super.read(saved);
    keepTotalIfWorthIt();
  }

  /** Counts numbers whose slice exists. */
  private void count(long stamp, int bucket, long numbers) {
    if (open == null || entries.isLate(storage.entryFor(stamp))) {
      requireNonNull(sliceOf(stamp)).counts().add(bucket, numbers);
    } else {
      open.add(bucket, numbers);
    }
    if (total == null) {
      keepTotalIfWorthIt();
    } else {
      total.add(bucket, numbers);
    }
  }

  private void keepTotalIfWorthIt() {
    long[] numbers = {0};
    visitOldest(entries.size(), (bucket, count) -> numbers[0] += count);
    if (numbers[0] > Histogram.WORTH_KEEPING) {
      total = countAll();
      open = new Histogram();
    }
  }

  private void packOpenCounts() {
    if (open != null) {
      requireNonNull(sliceOf(entries.newestStamp())).counts().addAll(open);
    }
  }

  /** For a window with no open counts. */
  private Histogram countAll() {
    Histogram all = new Histogram();
    visitOldest(entries.size(), all::add);
    return all;
  }

  private void visitOldest(int count, Histogram.Visitor visitor) {
    entries.visitOldest(count, (chunk, i) -> sliceAt(chunk, i).counts().forEach(visitor));
  }
}
