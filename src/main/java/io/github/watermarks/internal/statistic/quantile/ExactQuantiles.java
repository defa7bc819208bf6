package io.github.watermarks.internal.statistic.quantile;

import static io.github.watermarks.internal.store.Stamps.isAfter;

import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.NumberStatistic;
import io.github.watermarks.internal.statistic.SavedEntries;
import io.github.watermarks.internal.store.Chunk;
import io.github.watermarks.internal.store.SortableBits;
import io.github.watermarks.internal.store.StampedList;
import io.github.watermarks.internal.window.WindowSpec;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Any number of exact quantiles, from the numbers in stamp order and one sorted copy of them. */
public final class ExactQuantiles<T, R> extends NumberStatistic<T, StampedList<Void>, R> {

  private final Quantiles<R> quantiles;

  /** All but the NaNs. Null for at most one number, which keeps a key that came once small. */
  private @Nullable SortedNumbers sorted;

  public ExactQuantiles(
      WindowSpec<?> window, ToDoubleFunction<? super T> valueOf, Quantiles<R> quantiles) {
    super(window, new StampedList<>(true), valueOf);
    this.quantiles = quantiles;
  }

  /** On flat input the number that comes is the one that leaves, so the sorted ones stay. */
  @Override
  public boolean commit(T element, long stamp, long horizon) {
    if (entries.countUpTo(horizon) != 1 || Double.compare(oldestNumber(), number) != 0) {
      return super.commit(element, stamp, horizon);
    }
    entries.removeOldest(1);
    entries.insert(stamp, number, null);
    return false;
  }

  @Override
  protected void add(long stamp) {
    entries.insert(stamp, number, null);
    if (sorted == null) {
      sortAnew();
    } else if (!Double.isNaN(number)) {
      sorted.add(number);
    }
  }

  @Override
  protected void evict(int count) {
    // Sorting costs about a third as much for a number as removing does.
    if (count > Chunk.CAPACITY && count > entries.size() / 4) {
      entries.removeOldest(count);
      sortAnew();
      return;
    }
    for (int i = 0; i < count; i++) {
      if (sorted != null && !Double.isNaN(oldestNumber())) {
        sorted.remove(oldestNumber());
      }
      entries.removeOldest(1);
    }
  }

  @Override
  public @Nullable R result(long horizon) {
    if (sorted == null) {
      return entries.size() == 0 ? null : quantiles.read(rank -> oldestNumber(), 1);
    }
    if (sorted.size() < entries.size()) {
      return quantiles.ofNaN();
    }
    return sorted.size() == 0 ? null : quantiles.read(sorted, sorted.size());
  }

  @Override
  public void save(ContentsWriter out, long horizon) {
    SavedEntries.writeNumbers(out, entries, horizon);
  }

  @Override
  protected void read(SavedEntries saved) {
    saved.readNumbers(
        (stamp, value) -> {
          if (isAfter(stamp, saved.horizon())) {
            entries.append(stamp, value, null);
          }
        });

    sortAnew();
  }

  private double oldestNumber() {
    return entries.oldest().number(entries.oldest().from());
  }

  private void sortAnew() {
    sorted = null;
    if (entries.size() <= 1) {
      return;
    }
    long[] keys = new long[entries.size()];
    int count = 0;
    for (Chunk<Void> chunk = entries.oldest(); chunk != null; chunk = chunk.newer()) {
      for (int i = chunk.from(); i < chunk.to(); i++) {
        if (!Double.isNaN(chunk.number(i))) {
          keys[count++] = SortableBits.of(chunk.number(i));
        }
      }
    }
    sorted = new SortedNumbers(keys, count);
  }
}
