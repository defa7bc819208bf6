package io.github.watermarks.tracker;

import static io.github.watermarks.core.store.Stamps.isAfter;
import static io.github.watermarks.core.store.Stamps.later;
import static java.util.Objects.requireNonNull;

import io.github.watermarks.core.state.Tally;
import io.github.watermarks.core.state.WindowState;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Tally} for each stripe of threads, under a lock of its own. There is one stripe at
 * first, and more only where threads meet.
 *
 * <p>Only {@link #offer} may be called without the window's lock. Whatever else happens to the
 * window first {@linkplain #close closes} all stripes, so that it sees every store that returned.
 */
final class Stripes<T> {

  /** Picks a thread's stripe, in all trackers, and changes when the thread meets another. */
  private static final ThreadLocal<int[]> PROBE = ThreadLocal.withInitial(() -> new int[1]);

  private static final int SPACER_BYTES = 128;
  private static final VarHandle BUSY = busyHandle();

  @SuppressWarnings("UnusedVariable") // what BUSY reads, and the spacers
  private static final class Stripe<T> {
    final Tally<T> tally;
    boolean busy;
    boolean open;
    long until;

    /** The clock's reading at the last store, which never goes back. */
    long latest;

    // Allocated on either side of a stripe and its tally, they keep others off its cache lines.
    byte @Nullable [] spacerBefore;
    byte @Nullable [] spacerAfter;

    Stripe(Tally<T> tally) {
      this.tally = tally;
    }
  }

  final long madeAt;
  private final Stripe<T>[] stripes;

  /** Set while there is one stripe, to save a load that waits for another. */
  private final @Nullable Stripe<T> sole;

  private volatile boolean crowded;
  private boolean anyOpen;

  private Stripes(Stripe<T>[] stripes, long now) {
    this.stripes = stripes;
    this.sole = stripes.length == 1 ? stripes[0] : null;
    this.madeAt = now;
  }

  /** One stripe, or null if the window needs its elements in order. */
  static <T> @Nullable Stripes<T> of(WindowState<T, ?> window, long now) {
    Tally<T> tally = window.tally();
    return tally == null ? null : new Stripes<>(arrayOf(new Stripe<>(tally)), now);
  }

  /** Whether threads have met, and there is room for more stripes. */
  boolean isCrowded() {
    return crowded;
  }

  /** Twice as many, to replace these once they are closed. */
  Stripes<T> doubled(WindowState<T, ?> window, long now) {
    Stripe<T>[] more = Arrays.copyOf(stripes, 2 * stripes.length);
    Arrays.setAll(more, i -> spaced(window));
    return new Stripes<>(more, now);
  }

  /** Returns false, with nothing changed, if the element has to go under the window's lock. */
  boolean offer(T element, long now) {
    Stripe<T> stripe = pick();
    if ((boolean) BUSY.getOpaque(stripe)) {
      PROBE.get()[0] = ThreadLocalRandom.current().nextInt();
      if (stripes.length < Tally.MOST_OPEN) {
        crowded = true;
        return false;
      }
      stripe = pick();
    }
    synchronized (stripe) {
      return stripe.open && add(stripe, element, now);
    }
  }

  /** Opens this thread's stripe until a time, unless it is open, and offers it the element. */
  boolean openAndOffer(T element, long now, long until, boolean spareResult) {
    Stripe<T> stripe = pick();
    synchronized (stripe) {
      if (stripe.open || !stripe.tally.open()) {
        return false;
      }
      if (spareResult) {
        stripe.tally.spareResult();
      }
      stripe.open = true;
      stripe.until = until;
      stripe.latest = now;
      anyOpen = true;
      return add(stripe, element, now);
    }
  }

  /**
   * Drains all stripes into the window, and returns the later of {@code time} and their last store.
   */
  long close(long time) {
    if (anyOpen) {
      anyOpen = false;
      for (Stripe<T> stripe : stripes) {
        synchronized (stripe) {
          if (stripe.open) {
            stripe.open = false;
            stripe.tally.drain();
            time = later(time, stripe.latest);
          }
        }
      }
    }
    return time;
  }

  private Stripe<T> pick() {
    return sole != null ? sole : stripes[PROBE.get()[0] & (stripes.length - 1)];
  }

  private boolean add(Stripe<T> stripe, T element, long now) {
    BUSY.setOpaque(stripe, true);
    try {
      if (isAfter(now, stripe.until) || !stripe.tally.prepare(element)) {
        return false;
      }
      stripe.latest = later(stripe.latest, now);
      stripe.tally.commit(element, stripe.latest);
      return true;
    } finally {
      BUSY.setOpaque(stripe, false);
    }
  }

  private static <T> Stripe<T> spaced(WindowState<T, ?> window) {
    byte[] before = new byte[SPACER_BYTES];
    Stripe<T> stripe = new Stripe<>(requireNonNull(window.tally()));
    stripe.spacerBefore = before;
    stripe.spacerAfter = new byte[SPACER_BYTES];
    return stripe;
  }

  @SuppressWarnings("unchecked") // Java has no generic arrays, and a list costs a cache miss more
  private static <T> Stripe<T>[] arrayOf(Stripe<T> only) {
    return (Stripe<T>[]) new Stripe<?>[] {only};
  }

  private static VarHandle busyHandle() {
    try {
      return MethodHandles.lookup().findVarHandle(Stripe.class, "busy", boolean.class);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(e.getMessage(), e);
    }
  }
}
