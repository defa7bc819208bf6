package io.github.watermarks.internal.statistic;

import io.github.watermarks.internal.store.StampedList;
import io.github.watermarks.internal.window.WindowSpec;

/** A statistic that keeps its entries in a list, which the window's limit counts. */
public abstract class ListStatistic<T, L extends StampedList<?>, R>
    implements StatisticState<T, R> {
  protected final WindowSpec<?> window;
  protected final L entries;

  protected ListStatistic(WindowSpec<?> window, L entries) {
    this.window = window;
    this.entries = entries;
  }

  /** Keeps what {@link #add} needs of an element, or returns false if the window skips it. */
  protected abstract boolean take(T element, long horizon);

  /** Adds what was taken, after whatever it pushed out has left. */
  protected abstract void add(long stamp);

  /** Reads what {@link #save} wrote. What has expired is evicted afterwards. */
  protected abstract void read(SavedEntries saved);

  /** Whether an element with this stamp would join an entry that exists. */
  protected boolean hasEntryFor(long stamp) {
    return false;
  }

  /** Removes the oldest entries. */
  protected void evict(int count) {
    entries.removeOldest(count);
  }

  @Override
  public boolean prepare(T element, long stamp, long horizon) {
    if (!take(element, horizon)) {
      return false;
    }
    if (!window.hasRoom(entries, horizon) && !hasEntryFor(stamp)) {
      window.limit().check(entries.size() + 1L);
    }
    return true;
  }

  @Override
  public boolean commit(T element, long stamp, long horizon) {
    expire(horizon);
    add(stamp);
    return false;
  }

  @Override
  public final void expire(long horizon) {
    int count = entries.countUpTo(horizon);
    if (count > 0) {
      evict(count);
    }
  }

  @Override
  public final long oldestAfter(long horizon) {
    return entries.oldestAfter(horizon);
  }

  @Override
  public long newestAfter(long horizon) {
    return entries.newestAfter(horizon);
  }

  @Override
  public final void load(SavedEntries saved) {
    read(saved);
    expire(saved.horizon());
    window.limit().check(entries.size());
  }
}
