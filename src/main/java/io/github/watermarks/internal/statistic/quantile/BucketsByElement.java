package io.github.watermarks.internal.statistic.quantile;

import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.SavedEntries;
import io.github.watermarks.internal.statistic.number.Aggregator;
import io.github.watermarks.internal.statistic.number.FoldByElement;
import io.github.watermarks.internal.statistic.number.Partial;
import io.github.watermarks.internal.statistic.number.PartialFold;
import io.github.watermarks.internal.store.StampedList;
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
public final class BucketsByElement<P extends Partial<P>, R> implements Aggregator<R> {

  private final Buckets buckets;
  private final FoldByElement<P, R> numbers;

  /** Null while it would count only a few numbers, so that a quiet key stays small. */
  private @Nullable Histogram total;

  public BucketsByElement(Buckets buckets, PartialFold<P> fold, BucketReader<P, R> reader) {
    this.buckets = buckets;
    this.numbers =
        new FoldByElement<>(
            fold, (older, newer) -> reader.read(older, newer, total == null ? countAll() : total));
  }

  @Override
  public StampedList<?> entries() {
    return numbers.entries();
  }

  @Override
  public void add(long stamp, double number) {
    numbers.add(stamp, number);
    if (total != null) {
      total.add(buckets.of(number), 1);
    } else if (entries().size() > Histogram.WORTH_KEEPING) {
      total = countAll();
    }
  }

  @Override
  public void evict(int count) {
    if (count == entries().size()) {
      total = null;
    } else if (total != null) {
      countOldest(count, total, -1);
    }
    numbers.evict(count);
  }

  @Override
  public @Nullable R result(long horizon) {
    return numbers.result(horizon);
  }

  @Override
  public void save(ContentsWriter out, long horizon) {
    numbers.save(out, horizon);
  }

  @Override
  public void load(SavedEntries saved) {
    saved.readNumbers(this::add);
  }

  private Histogram countAll() {
    Histogram all = new Histogram();
    countOldest(entries().size(), all, 1);
    return all;
  }

  private void countOldest(int count, Histogram histogram, int sign) {
    numbers
        .entries()
        .visitOldest(count, (chunk, i) -> histogram.add(buckets.of(chunk.number(i)), sign));
  }
}
