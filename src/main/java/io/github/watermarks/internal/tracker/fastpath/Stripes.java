package io.github.watermarks.internal.tracker.fastpath;

import static io.github.watermarks.internal.store.Stamps.isAfter;
import static io.github.watermarks.internal.store.Stamps.later;
import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.github.watermarks.internal.statistic.WriteBuffer;
import io.github.watermarks.internal.timeline.WindowState;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * A {@link WriteBuffer} for each stripe of threads, under a lock of its own. They are opened
 * together, drained together, and never used again.
 */
final class Stripes<T> {

  /** How many stores the stripes took, and the clock's reading at the last. */
  record Drained(long stores, long latest) {}

  /** A power of two that is at least the number of processors. */
  static final int MOST =
      Math.min(
          WriteBuffer.MOST_OPEN,
          Integer.highestOneBit(2 * Runtime.getRuntime().availableProcessors() - 1));

  /** Picks a thread's stripe, in all trackers, and changes when the thread meets another. */
  private static final ThreadLocal<int[]> PROBE = ThreadLocal.withInitial(() -> new int[1]);

  private static final int PADDING_BYTES = 128;

  /**
   * The stores that one of several stripes takes. A garbage collection moves the padding away, and
   * threads then share cache lines until the stripes are made anew.
   */
  private static final long STORES_UNTIL_RENEWAL = 1 << 14;

  private static final class Stripe<T> {
    final long deadline;
    final long capacity;

    /** Whether a thread is in it. It is only a hint, but a plain field's writes would be elided. */
    final AtomicBoolean busy = new AtomicBoolean();

    /** Allocated on either side of one of several stripes, they keep others off its cache lines. */
    @SuppressWarnings("UnusedVariable")
    List<byte[]> padding = List.of();

    /** Null once it is drained. */
    @GuardedBy("this")
    @Nullable WriteBuffer<T> buffer;

    @GuardedBy("this")
    long stores;

    /** The clock's reading at the last store, which never goes back. */
    @GuardedBy("this")
    long latest;

    Stripe(WriteBuffer<T> buffer, long capacity, long now) {
      this.capacity = capacity;
      this.buffer = buffer;
      this.deadline = buffer.deadline();
      this.latest = now;
    }

    synchronized boolean offer(T element, long now) {
      WriteBuffer<T> open = buffer;
      busy.setOpaque(true);
      try {
        if (open == null
            || stores == capacity
            || isAfter(now, deadline)
            || !open.prepare(element)) {
          return false;
        }
        latest = later(latest, now);
        stores++;
        open.commit(element, latest);
        return true;
      } finally {
        busy.setOpaque(false);
      }
    }
  }

  private final Stripe<T>[] stripes;
  private final long openedAt;
  private volatile boolean crowded;

  private Stripes(Stripe<T>[] stripes, long now) {
    this.stripes = stripes;
    this.openedAt = now;
  }

  /** Null if the window needs its elements one by one just now. The width is a power of two. */
  static <T> @Nullable Stripes<T> open(
      WindowState<T, ?> window, int width, long now, long deadline) {
    @SuppressWarnings("unchecked") // Java has no generic arrays, and a list costs a cache miss more
    Stripes<T> opened = new Stripes<>((Stripe<T>[]) new Stripe<?>[width], now);
    for (int i = 0; i < width; i++) {
      byte[] before = width == 1 ? null : new byte[PADDING_BYTES];
      WriteBuffer<T> buffer = window.openBuffer(deadline);
      if (buffer == null) {
        return null;
      }
      opened.stripes[i] =
          new Stripe<>(buffer, width == 1 ? Long.MAX_VALUE : STORES_UNTIL_RENEWAL, now);
      if (before != null) {
        opened.stripes[i].padding = List.of(before, new byte[PADDING_BYTES]);
      }
    }
    return opened;
  }

  /** Whether threads have met here, so that the next stripes should be more. */
  boolean isCrowded() {
    return crowded;
  }

  /** Returns false, with nothing changed, if the element has to go under the window's lock. */
  boolean offer(T element, long now) {
    Stripe<T> stripe = pick();
    if (stripe.busy.getOpaque()) {
      PROBE.get()[0] = ThreadLocalRandom.current().nextInt();
      if (stripes.length < MOST) {
        crowded = true;
        return false;
      }
      stripe = pick();
    }
    return stripe.offer(element, now);
  }

  /** Closes each stripe, and adds what it took to the window. */
  Drained drain() {
    long stores = 0;
    long latest = openedAt;
    for (Stripe<T> stripe : stripes) {
      synchronized (stripe) {
        if (stripe.stores > 0) {
          requireNonNull(stripe.buffer).drain();
        }
        stripe.buffer = null;
        stores += stripe.stores;
        latest = later(latest, stripe.latest);
      }
    }
    return new Drained(stores, latest);
  }

  private Stripe<T> pick() {
    return stripes[stripes.length == 1 ? 0 : PROBE.get()[0] & (stripes.length - 1)];
  }
}
