package io.github.watermarks.core.window;

import static io.github.watermarks.core.store.Stamps.NEVER;

import io.github.watermarks.core.store.StampedList;

/** A statistic that keeps an entry for each element or for each slice. */
public abstract class ListedStatistic<T, R, V> implements StatisticState<T, R> {

  protected final WindowSpec<?> window;

  protected ListedStatistic(WindowSpec<?> window) {
    this.window = window;
  }

  protected abstract StampedList<V> entries();

  /** Removes the oldest entries. */
  protected void evict(int count) {
    entries().removeOldest(count);
  }

  /** Throws unless an element with this stamp finds room, or with {@code sliced} its slice. */
  protected final void checkRoom(long stamp, long horizon, boolean sliced) {
    StampedList<V> entries = entries();
    if (!window.hasRoom(entries.size())
        && !entries.hasAnyUpTo(horizon)
        && !(sliced && entries.valueAt(stamp) != null)) {
      window.limit().check(entries.size() + 1L);
    }
  }

  /** Ends a {@link #load}. */
  protected final void checkLoaded(SavedEntries saved) {
    expire(saved.horizon());
    window.limit().check(entries().size());
  }

  @Override
  public final void expire(long horizon) {
    int count = entries().countUpTo(horizon);
    if (count > 0) {
      evict(count);
    }
  }

  @Override
  public final long oldestAfter(long horizon) {
    return entries().size() == 0 ? NEVER : entries().oldestStamp() - horizon;
  }

  @Override
  public long newestAfter(long horizon) {
    return entries().size() == 0 ? 0 : entries().newestStamp() - horizon;
  }
}
