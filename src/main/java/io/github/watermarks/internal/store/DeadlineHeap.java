package io.github.watermarks.internal.store;

import static io.github.watermarks.internal.store.Stamps.isAfter;

import java.util.ArrayList;
import org.jspecify.annotations.Nullable;

/**
 * A min-heap whose entries can move and leave in O(log n). Times compare by their difference, so a
 * clock may wrap around.
 */
public final class DeadlineHeap<E extends DeadlineHeap.Entry> {

  /** What a heap holds. Its time is in two parts, since an Instant does not fit a long. */
  public abstract static class Entry {
    long time;
    int fraction;
    int index = -1;

    public final long time() {
      return time;
    }

    public final boolean isQueued() {
      return index >= 0;
    }

    /** Whether it is in a heap, at this time or before. */
    public final boolean isDueBy(long latest) {
      return index >= 0 && !isAfter(time, latest);
    }

    final boolean isBefore(Entry other) {
      return isAfter(other.time, time) || (time == other.time && fraction < other.fraction);
    }
  }

  private final ArrayList<E> heap = new ArrayList<>();
  private final ShrinkRule shrinking = new ShrinkRule();

  public @Nullable E first() {
    return heap.isEmpty() ? null : heap.get(0);
  }

  public int size() {
    return heap.size();
  }

  /** Adds or moves an entry, and returns whether that changed anything. */
  public boolean put(E entry, long time, int fraction) {
    if (entry.index < 0) {
      entry.index = heap.size();
      heap.add(entry);
    } else if (entry.time == time && entry.fraction == fraction) {
      return false;
    }
    entry.time = time;
    entry.fraction = fraction;
    sift(entry, entry.index);
    return true;
  }

  /** Does nothing for an entry that is in no heap. */
  public void remove(Entry entry) {
    int index = entry.index;
    if (index < 0) {
      return;
    }
    entry.index = -1;
    E last = heap.remove(heap.size() - 1);
    if (index < heap.size()) {
      sift(last, index);
    }
    if (shrinking.isDueAt(heap.size())) {
      heap.trimToSize();
    }
  }

  private void sift(E entry, int index) {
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

  private void place(E entry, int index) {
    heap.set(index, entry);
    entry.index = index;
  }
}
