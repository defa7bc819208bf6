package io.github.watermarks.tracker;

import static io.github.watermarks.core.store.Stamps.isAfter;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.github.watermarks.core.store.DeadlineHeap;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** A thread-safe {@link DeadlineHeap}, whose first time can be read without the lock. */
final class KeySchedule<E> {

  /** The place of one item in one schedule. */
  static final class Entry<E> extends DeadlineHeap.Entry {
    private final E item;

    Entry(E item) {
      this.item = item;
    }
  }

  @GuardedBy("this")
  private final DeadlineHeap<Entry<E>> heap = new DeadlineHeap<>();

  private volatile OptionalLong firstTime = OptionalLong.empty();

  OptionalLong firstTime() {
    return firstTime;
  }

  boolean hasAnyDue(long now) {
    OptionalLong first = firstTime;
    return first.isPresent() && !isAfter(first.getAsLong(), now);
  }

  synchronized @Nullable E first() {
    Entry<E> first = heap.first();
    return first == null ? null : first.item;
  }

  /** Adds or moves an entry, and returns whether that changed anything. */
  synchronized boolean put(Entry<E> entry, long time, int fraction) {
    boolean changed = heap.put(entry, time, fraction);
    publishFirstTime();
    return changed;
  }

  void remove(@Nullable Entry<E> entry) {
    if (entry != null) {
      synchronized (this) {
        heap.remove(entry);
        publishFirstTime();
      }
    }
  }

  @GuardedBy("this")
  private void publishFirstTime() {
    Entry<E> first = heap.first();
    OptionalLong time = first == null ? OptionalLong.empty() : OptionalLong.of(first.time());
    if (!time.equals(firstTime)) {
      firstTime = time;
    }
  }
}
