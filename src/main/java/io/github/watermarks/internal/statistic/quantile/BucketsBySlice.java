package io.github.watermarks.internal.statistic.quantile;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.SavedEntries;
import io.github.watermarks.internal.statistic.number.Aggregator;
import io.github.watermarks.internal.statistic.number.FoldBySlice;
import io.github.watermarks.internal.statistic.number.PartialFold;
import io.github.watermarks.internal.statistic.number.SlicePartial;
import io.github.watermarks.internal.store.StampedList;
import io.github.watermarks.internal.window.Storage;
import java.util.function.Supplier;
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
public final class BucketsBySlice<P extends SlicePartial<P>, R> implements Aggregator<R> {

  private final Buckets buckets;
  private final FoldBySlice<BucketedSlice<P>, R> slices;

  // Each is null while it would count only a few numbers, so that a quiet key stays small.
  private @Nullable Histogram total;
  private @Nullable Histogram open;

  private BucketsBySlice(
      Storage storage,
      Buckets buckets,
      PartialFold<BucketedSlice<P>> fold,
      BucketReader<P, R> reader) {
    this.buckets = buckets;
    this.slices =
        new FoldBySlice<>(
            storage,
            fold,
            (older, newer) ->
                reader.read(older.figures, newer.figures, total == null ? countAll() : total));
  }

  public static <P extends SlicePartial<P>, R> Supplier<Aggregator<R>> supplier(
      Storage storage, Buckets buckets, PartialFold<P> figures, BucketReader<P, R> reader) {
    PartialFold<BucketedSlice<P>> fold =
        new PartialFold<>(() -> new BucketedSlice<>(figures.empty(), buckets), figures.commutes());
    return () -> new BucketsBySlice<>(storage, buckets, fold, reader);
  }

  @Override
  public StampedList<?> entries() {
    return slices.entries();
  }

  @Override
  public boolean hasEntryFor(long stamp) {
    return slices.hasEntryFor(stamp);
  }

  @Override
  public void add(long stamp, double number) {
    if (!slices.isLate(stamp) && !slices.hasEntryFor(stamp)) {
      packOpenCounts();
    }
    slices.add(stamp, number);
    count(stamp, buckets.of(number), 1);
  }

  @Override
  public void evict(int count) {
    Histogram counted = total;
    if (count == entries().size()) {
      total = null;
      open = null;
    } else if (counted != null) {
      visitOldest(count, (bucket, numbers) -> counted.add(bucket, -numbers));
    }
    slices.evict(count);
  }

  @Override
  public @Nullable R result(long horizon) {
    return slices.result(horizon);
  }

  @Override
  public @Nullable SliceBuffer openSlice() {
    if (entries().size() == 0) {
      return null;
    }
    long stamp = entries().newestStamp();
    BucketedSlice<P> gathered = slices.emptyPartial();
    Histogram counts = new Histogram();
    return new SliceBuffer() {
      @Override
      public void add(double number) {
        gathered.add(stamp, number);
        counts.add(buckets.of(number), 1);
      }

      @Override
      public void drain() {
        slices.addToNewest(gathered);
        counts.forEach((bucket, numbers) -> count(stamp, bucket, numbers));
      }
    };
  }

  @Override
  public void save(ContentsWriter out, long horizon) {
    packOpenCounts();
    slices.save(out, horizon);
  }

  @Override
  public void load(SavedEntries saved) {
    slices.load(saved);
    keepTotalIfWorthIt();
  }

  /** Counts numbers whose slice exists. */
  private void count(long stamp, int bucket, long numbers) {
    if (open == null || slices.isLate(stamp)) {
      requireNonNull(slices.sliceOf(stamp)).counts().add(bucket, numbers);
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
    visitOldest(entries().size(), (bucket, count) -> numbers[0] += count);
    if (numbers[0] > Histogram.WORTH_KEEPING) {
      total = countAll();
      open = new Histogram();
    }
  }

  private void packOpenCounts() {
    if (open != null) {
      requireNonNull(slices.sliceOf(entries().newestStamp())).counts().addAll(open);
    }
  }

  /** For a window with no open counts. */
  private Histogram countAll() {
    Histogram all = new Histogram();
    visitOldest(entries().size(), all::add);
    return all;
  }

  private void visitOldest(int count, Histogram.Visitor visitor) {
    slices.entries().visitOldest(count, (chunk, i) -> chunk.value(i).counts().forEach(visitor));
  }
}
