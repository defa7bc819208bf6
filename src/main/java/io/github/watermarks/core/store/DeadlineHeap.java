package io.github.watermarks.core.store;

import static io.github.watermarks.core.store.Stamps.isAfter;

import java.util.ArrayList;
import org.jspecify.annotations.Nullable;

/**
 * A min-heap whose entries can move and leave in O(log n). Times compare by their difference, so a
 * clock may wrap around.
 */
public final class DeadlineHeap<E> {

  /** The place of one item. Its time is in two parts, since an Instant does not fit a long. */
  public static final class Entry<E> {
    private final E item;
    private long time;
    private int fraction;
    private int index = -1;

    public Entry(E item) {
      this.item = item;
    }

    public E item() {
      return item;
    }

    public long time() {
      return time;
    }

    /** Whether it is in a heap, at this time or before. */
    public boolean isDueBy(long latest) {
      return index >= 0 && !isAfter(time, latest);
    }

    private boolean isBefore(Entry<E> other) {
      return isAfter(other.time, time) || (time == other.time && fraction < other.fraction);
    }
  }

  private static final int NOT_WORTH_SHRINKING = 256;

  private final ArrayList<Entry<E>> heap = new ArrayList<>();
  private int mostEntries;

  public @Nullable Entry<E> first() {
    return heap.isEmpty() ? null : heap.get(0);
  }

  /** Adds or moves an entry, and returns whether that changed anything. */
  public boolean put(Entry<E> entry, long time, int fraction) {
    if (entry.index < 0) {
      entry.index = heap.size();
      heap.add(entry);
      mostEntries = Math.max(mostEntries, heap.size());
    } else if (entry.time == time && entry.fraction == fraction) {
      return false;
    }
    entry.time = time;
    entry.fraction = fraction;
    sift(entry, entry.index);
    return true;
  }

  public void remove(@Nullable Entry<E> entry) {
    if (entry == null || entry.index < 0) {
      return;
    }
    int index = entry.index;
    entry.index = -1;
    Entry<E> last = heap.remove(heap.size() - 1);
    if (last != entry) {
      sift(last, index);
    }
    if (mostEntries > NOT_WORTH_SHRINKING && heap.size() < mostEntries / 4) {
      heap.trimToSize();
      mostEntries = heap.size();
    }
  }

  private void sift(Entry<E> entry, int index) {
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
  }

  private void place(Entry<E> entry, int index) {
    heap.set(index, entry);
    entry.index = index;
  }
}
