package io.github.watermarks.internal.statistic.quantile;

import io.github.watermarks.internal.statistic.fold.NumberEntries;
import io.github.watermarks.internal.statistic.fold.NumberFold;
import io.github.watermarks.internal.statistic.fold.SlicePartial;
import io.github.watermarks.internal.window.WindowSpec;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Keeps each number, with exact figures and a count for each bucket.
 *
 * <ul>
 *   <li>Invariant: {@code total} counts the window. Counts are whole, so taking one away leaves no
 *       trace.
 *   <li>Time: O(1) for a number or a quantile.
 *   <li>Space: O(n).
 * </ul>
 */
public final class BucketsByElement<T, P extends SlicePartial<P>, R> extends NumberFold<T, P, R> {

  private final Buckets buckets;
  private final BucketReader<P, R> reader;

  /** Null while it would count only a few numbers, so that a quiet key stays small. */
  private @Nullable Histogram total;

  public BucketsByElement(
      WindowSpec<?> window,
      ToDoubleFunction<? super T> valueOf,
      Buckets buckets,
      NumberEntries<P> fold,
      BucketReader<P, R> reader) {
    super(window, valueOf, fold);
    this.buckets = buckets;
    this.reader = reader;
  }

  @Override
  public R apply(P older, P newer) {
    return reader.read(older, newer, total == null ? countAll() : total);
  }

  @Override
  protected void add(long stamp) {
    super.add(stamp);
    if (total != null) {
      total.add(buckets.of(number), 1);
    } else if (entries.size() > Histogram.WORTH_KEEPING) {
      total = countAll();
    }
  }

  @Override
  protected void evict(int count) {
    if (count == entries.size()) {
      total = null;
    } else if (total != null) {
      countOldest(count, total, -1);
    }
    super.evict(count);
  }

  private Histogram countAll() {
    Histogram all = new Histogram();
    countOldest(entries.size(), all, 1);
    return all;
  }

  private void countOldest(int count, Histogram histogram, int sign) {
    entries.visitOldest(count, (chunk, i) -> histogram.add(buckets.of(chunk.number(i)), sign));
  }
}
