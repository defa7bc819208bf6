package io.github.watermarks.internal.timeline;

import static io.github.watermarks.internal.store.Stamps.NEVER;
import static io.github.watermarks.internal.store.Stamps.isAfter;

import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.SavedEntries;
import io.github.watermarks.internal.store.Chunk;
import io.github.watermarks.internal.store.StampedList;
import org.jspecify.annotations.Nullable;

/** Counts the newest elements up to a window's {@code minCount}, since a max cannot count them. */
final class Arrivals implements SavedEntries.Counter {

  private final int minCount;

  /** How many elements have each stamp. All but the oldest of these are needed for the minCount. */
  private final StampedList<Void> counts = new StampedList<>(true);

  private long total;

  Arrivals(int minCount) {
    this.minCount = minCount;
  }

  /** Null if one element is enough, since a statistic with none has no result anyway. */
  static @Nullable Arrivals of(int minCount) {
    return minCount > 1 ? new Arrivals(minCount) : null;
  }

  boolean areEnough() {
    return total >= minCount;
  }

  /** Whether the newest stamp is enough by itself, so that more of it need no counting. */
  boolean newestAreEnough() {
    return areEnough() && counts.size() == 1;
  }

  void add(long stamp) {
    raise(stamp, counts.size() == 0 || isAfter(stamp, counts.newestStamp()) ? 1 : at(stamp) + 1);
  }

  @Override
  public void raise(long stamp, long count) {
    long known = at(stamp);
    long raised = Math.min(count, minCount);
    if (raised <= known) {
      return;
    }
    if (known == 0) {
      counts.insert(stamp, (double) raised, null);
    } else {
      Chunk<Void> chunk = counts.seek(stamp);
      chunk.setNumber(chunk.indexAfter(stamp) - 1, (double) raised);
    }
    total += raised - known;
    while (total - oldestCount() >= minCount) {
      removeOldest();
    }
  }

  void expire(long horizon) {
    while (counts.hasAnyUpTo(horizon)) {
      removeOldest();
    }
  }

  long oldestAfter(long horizon) {
    return counts.size() == 0 ? NEVER : counts.oldestStamp() - horizon;
  }

  void save(ContentsWriter out, long horizon) {
    SavedEntries.write(out, counts, horizon, (chunk, i) -> out.whole((long) chunk.number(i)));
  }

  private long at(long stamp) {
    if (counts.size() == 0 || isAfter(stamp, counts.newestStamp())) {
      return 0;
    }
    Chunk<Void> chunk = counts.seek(stamp);
    int index = chunk.indexAfter(stamp) - 1;
    return index >= chunk.from() && chunk.stamp(index) == stamp ? (long) chunk.number(index) : 0;
  }

  private long oldestCount() {
    return (long) counts.oldest().number(counts.oldest().from());
  }

  private void removeOldest() {
    total -= oldestCount();
    counts.removeOldest(1);
  }
}
