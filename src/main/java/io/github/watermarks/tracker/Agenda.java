package io.github.watermarks.tracker;

import static io.github.watermarks.core.store.Stamps.NEVER;

import java.util.ArrayList;
import org.jspecify.annotations.Nullable;

/**
 * A thread-safe min-heap whose entries can move and leave in O(log n). Its lock is never held while
 * another is taken.
 */
final class Agenda<E> {

  /** The place of one item. Its time is in two parts, since an Instant does not fit a long. */
  static final class Entry<E> {
    private final E item;
    private long time;
    private int fraction;
    private int index = -1;

    Entry(E item) {
      this.item = item;
    }

    /** For the one thread at a time that moves this entry. */
    boolean isListedBy(long latest) {
      return index >= 0 && time <= latest;
    }

    private boolean isBefore(Entry<E> other) {
      return time < other.time || (time == other.time && fraction < other.fraction);
    }
  }

  private static final int NOT_WORTH_SHRINKING = 256;

  private final ArrayList<Entry<E>> heap = new ArrayList<>();
  private int mostEntries;
  private volatile long firstTime = NEVER;

  /** The earliest time, or {@code NEVER}. It takes no lock. */
  long firstTime() {
    return firstTime;
  }

  synchronized @Nullable E first() {
    return heap.isEmpty() ? null : heap.get(0).item;
  }

  /** Adds or moves an entry, and returns whether that changed anything. */
  synchronized boolean put(Entry<E> entry, long time, int fraction) {
    if (entry.index < 0) {
      entry.index = heap.size();
      heap.add(entry);
      mostEntries = Math.max(mostEntries, heap.size());
    } else if (entry.time == time && entry.fraction == fraction) {
      return false;
    }
    entry.time = time;
    entry.fraction = fraction;
    settle(entry, entry.index);
    return true;
  }

  synchronized void remove(Entry<E> entry) {
    int index = entry.index;
    if (index < 0) {
      return;
    }
    entry.index = -1;
    Entry<E> last = heap.remove(heap.size() - 1);
    if (last != entry) {
      settle(last, index);
    } else if (heap.isEmpty()) {
      firstTime = NEVER;
    }
    if (mostEntries > NOT_WORTH_SHRINKING && heap.size() < mostEntries / 4) {
      heap.trimToSize();
      mostEntries = heap.size();
    }
  }

  private void settle(Entry<E> entry, int index) {
    while (index > 0 && entry.isBefore(heap.get((index - 1) / 2))) {
      place(heap.get((index - 1) / 2), index);
      index = (index - 1) / 2;
    }
    for (int child = 2 * index + 1; child < heap.size(); child = 2 * index + 1) {
      if (child + 1 < heap.size() && heap.get(child + 1).isBefore(heap.get(child))) {
        child++;
      }
      if (!heap.get(child).isBefore(entry)) {
        break;
      }
      place(heap.get(child), index);
      index = child;
    }
    place(entry, index);
    firstTime = heap.get(0).time;
  }

  private void place(Entry<E> entry, int index) {
    heap.set(index, entry);
    entry.index = index;
  }
}
