package io.github.watermarks.tracker.fastpath;

import static io.github.watermarks.core.store.Stamps.isAfter;
import static io.github.watermarks.core.store.Stamps.later;
import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.github.watermarks.core.window.Bufferable;
import io.github.watermarks.core.window.WindowState;
import io.github.watermarks.core.window.WriteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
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
  private static final byte[] NO_PADDING = {};

  private static final class Stripe<T> {
    final long deadline;

    /** Allocated ahead of the buffer, it keeps the stripe before off this one's cache lines. */
    @SuppressWarnings("UnusedVariable")
    final byte[] padding;

    /** Whether a thread is in it. This is only a hint, so the race on it is harmless. */
    boolean busy;

    /** Null once it is drained. */
    @GuardedBy("this")
    @Nullable WriteBuffer<T> buffer;

    @GuardedBy("this")
    long stores;

    /** The clock's reading at the last store, which never goes back. */
    @GuardedBy("this")
    long latest;

    Stripe(byte[] padding, WriteBuffer<T> buffer, long now) {
      this.padding = padding;
      this.buffer = buffer;
      this.deadline = buffer.deadline();
      this.latest = now;
    }

    synchronized boolean offer(T element, long now) {
      WriteBuffer<T> open = buffer;
      busy = true;
      try {
        if (open == null || isAfter(now, deadline) || !open.prepare(element)) {
          return false;
        }
        latest = later(latest, now);
        stores++;
        open.commit(element, latest);
        return true;
      } finally {
        busy = false;
      }
    }
  }

  private final List<Stripe<T>> stripes;
  private final long openedAt;
  private volatile boolean crowded;

  private Stripes(List<Stripe<T>> stripes, long now) {
    this.stripes = stripes;
    this.openedAt = now;
  }

  /** Null if the window needs its elements one by one just now. The width is a power of two. */
  static <T> @Nullable Stripes<T> open(
      WindowState<T, ?> window, int width, long now, long deadline) {
    WriteBuffer<T> first = Bufferable.open(window, deadline);
    if (first == null) {
      return null;
    }
    List<Stripe<T>> stripes = new ArrayList<>(width);
    stripes.add(new Stripe<>(NO_PADDING, first, now));
    while (stripes.size() < width) {
      byte[] padding = new byte[PADDING_BYTES];
      stripes.add(new Stripe<>(padding, requireNonNull(Bufferable.open(window, deadline)), now));
    }
    return new Stripes<>(stripes, now);
  }

  /** Whether threads have met here, so that the next stripes should be more. */
  boolean isCrowded() {
    return crowded;
  }

  /** Returns false, with nothing changed, if the element has to go under the window's lock. */
  boolean offer(T element, long now) {
    Stripe<T> stripe = pick();
    if (stripe.busy) {
      PROBE.get()[0] = ThreadLocalRandom.current().nextInt();
      if (stripes.size() < MOST) {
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
    return stripes.get(stripes.size() == 1 ? 0 : PROBE.get()[0] & (stripes.size() - 1));
  }
}
