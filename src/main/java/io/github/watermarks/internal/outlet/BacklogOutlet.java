package io.github.watermarks.internal.outlet;

import io.github.watermarks.internal.scheduler.SchedulerClock;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.Exceptions;
import reactor.core.publisher.Operators;
import reactor.util.concurrent.Queues;

/** Keeps every value in order, up to a limit, past which an overflow error follows them. */
public final class BacklogOutlet<V> extends Outlet<V> {

  private static final int MAX_BACKLOG = 65_536;

  private final Queue<V> backlog = Queues.<V>unbounded(Queues.XS_BUFFER_SIZE).get();

  /** What came after the overflow, on its way to the discard hook. */
  private final Queue<V> lost = new ConcurrentLinkedQueue<>();

  private final AtomicInteger size = new AtomicInteger();
  private volatile boolean overflowed;

  public BacklogOutlet(CoreSubscriber<? super V> actual, SchedulerClock clock) {
    super(actual, clock);
  }

  /** Leaves a value for the next drain. */
  public void offer(V value) {
    synchronized (backlog) {
      if (!overflowed && size.get() < MAX_BACKLOG) {
        size.incrementAndGet();
        backlog.offer(value);
        return;
      }
      lost.add(value);
      if (!overflowed) {
        overflowed = true;
        failLast(
            Exceptions.failWithOverflow(
                "a newHigh() subscriber fell more than "
                    + MAX_BACKLOG
                    + " elements behind; request faster, or add an onBackpressure operator"));
      }
    }
  }

  /**
   * Each writer discards for itself, since the one that delivers may be stuck in the subscriber.
   */
  @Override
  public void drain() {
    discardLost();
    super.drain();
  }

  @Override
  @SuppressWarnings("rawtypes") // as Scannable declares it
  public @Nullable Object scanUnsafe(Attr key) {
    if (key == Attr.CAPACITY) {
      return MAX_BACKLOG;
    }
    return key == Attr.BUFFERED ? size.get() : super.scanUnsafe(key);
  }

  @Override
  protected boolean isEmpty() {
    return size.get() == 0;
  }

  @Override
  protected @Nullable V poll() {
    V value = backlog.poll();
    if (value != null) {
      size.decrementAndGet();
    }
    return value;
  }

  @Override
  protected void clear() {
    for (V value = poll(); value != null; value = poll()) {
      Operators.onDiscard(value, context());
    }
    discardLost();
  }

  private void discardLost() {
    for (V value = overflowed ? lost.poll() : null; value != null; value = lost.poll()) {
      Operators.onDiscard(value, context());
    }
  }
}
