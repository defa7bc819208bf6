package io.github.watermarks.internal.statistic.distinct;

import static io.github.watermarks.internal.store.Stamps.NEVER;
import static io.github.watermarks.internal.store.Stamps.isAfter;
import static java.util.Objects.requireNonNull;

import io.github.watermarks.internal.saving.ContentsWriter;
import io.github.watermarks.internal.statistic.SavedEntries;
import io.github.watermarks.internal.statistic.StatisticState;
import io.github.watermarks.internal.store.DeadlineHeap;
import io.github.watermarks.internal.store.ShrinkRule;
import io.github.watermarks.internal.window.Storage;
import io.github.watermarks.internal.window.WindowSpec;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The number of different values in any window.
 *
 * <ul>
 *   <li>Invariant: each value has one entry, with its newest stamp. The entries are in a list in
 *       stamp order, but for those that came out of order, which are in a heap.
 *   <li>Time: O(1), and O(log n) for an element that is out of order.
 *   <li>Space: O(different values).
 * </ul>
 */
public final class DistinctCount<T> implements StatisticState<T, Long> {
  private static final class Entry extends DeadlineHeap.Entry {
    final Object value;
    long stamp;

    // Its neighbours in the list, which is a ring. With none it is in the heap, or has left.
    @Nullable Entry older;
    @Nullable Entry newer;

    Entry(Object value) {
      this.value = value;
    }
  }

  private final WindowSpec<?> window;
  private final Function<? super T, ?> valueOf;
  private final ShrinkRule shrinking = new ShrinkRule();
  private Map<Object, Entry> entries = new HashMap<>(2);

  /** Stands between the newest entry of the list and the oldest. */
  private final Entry ends = new Entry(this);

  private @Nullable DeadlineHeap<Entry> late;
  private @Nullable Entry prepared;
  private @Nullable Long count;

  public DistinctCount(WindowSpec<?> window, Function<? super T, ?> valueOf) {
    this.window = window;
    this.valueOf = valueOf;
    ends.older = ends;
    ends.newer = ends;
  }

  @Override
  public boolean prepare(T element, long stamp, long horizon) {
    if (window.skips(element)) {
      return false;
    }
    Object value = requireNonNull(valueOf.apply(element), "the value function returned null");
    if (window.skips(value)) {
      return false;
    }
    Entry known = entries.get(value);
    if (known == null && !window.hasRoom(entries.size()) && oldestAfter(horizon) > 0) {
      window.limit().check(entries.size() + 1L);
    }
    prepared = known == null ? new Entry(value) : known;
    return true;
  }

  @Override
  public boolean commit(T element, long stamp, long horizon) {
    add(requireNonNull(prepared), window.expires() ? stamp : Storage.FIRST_STAMP);
    prepared = null;
    expire(horizon);
    return false;
  }

  @Override
  public void expire(long horizon) {
    for (Entry oldest = oldest();
        oldest != null && !isAfter(oldest.stamp, horizon);
        oldest = oldest()) {
      unlink(oldest);
      entries.remove(oldest.value);
      if (shrinking.isDueAt(entries.size())) {
        entries = new HashMap<>(entries);
      }
    }
  }

  @Override
  public @Nullable Long result(long horizon) {
    if (count == null || count != entries.size()) {
      count = entries.isEmpty() ? null : Long.valueOf(entries.size());
    }
    return count;
  }

  @Override
  public Long zero() {
    return 0L;
  }

  @Override
  public long oldestAfter(long horizon) {
    Entry oldest = oldest();
    return oldest == null ? NEVER : oldest.stamp - horizon;
  }

  @Override
  public long newestAfter(long horizon) {
    return entries.isEmpty() ? 0 : requireNonNull(ends.older).stamp - horizon;
  }

  @Override
  public void save(ContentsWriter out, long horizon) {
    out.whole(entries.size());
    long previous = horizon;
    for (Entry entry :
        entries.values().stream()
            .sorted(Comparator.comparingLong(each -> each.stamp - horizon))
            .toList()) {
      out.whole(entry.stamp - previous);
      out.object(entry.value);
      previous = entry.stamp;
    }
  }

  @Override
  public void load(SavedEntries saved) {
    saved.read(
        false,
        stamp -> {
          Object value = saved.in().object();
          saved.in().require(!entries.containsKey(value), "each value once");
          if (isAfter(stamp, saved.horizon())) {
            add(new Entry(value), stamp);
          }
          return 1;
        });
    window.limit().check(entries.size());
  }

  private void add(Entry entry, long stamp) {
    if (entry.newer == null && !entry.isQueued()) {
      entries.put(entry.value, entry);
    } else if (isAfter(stamp, entry.stamp)) {
      unlink(entry);
    } else {
      return;
    }
    entry.stamp = stamp;
    Entry newest = requireNonNull(ends.older);
    if (newest != ends && isAfter(newest.stamp, stamp)) {
      late = late == null ? new DeadlineHeap<>() : late;
      late.put(entry, stamp, 0);
    } else {
      entry.older = newest;
      entry.newer = ends;
      newest.newer = entry;
      ends.older = entry;
    }
  }

  private void unlink(Entry entry) {
    Entry older = entry.older;
    Entry newer = entry.newer;
    if (older == null || newer == null) {
      requireNonNull(late).remove(entry);
    } else {
      older.newer = newer;
      newer.older = older;
      entry.older = null;
      entry.newer = null;
    }
  }

  private @Nullable Entry oldest() {
    Entry inList = ends.newer == ends ? null : ends.newer;
    Entry inHeap = late == null ? null : late.first();
    return inHeap == null || (inList != null && isAfter(inHeap.stamp, inList.stamp))
        ? inList
        : inHeap;
  }
}
