package io.github.watermarks.flux;

import java.util.Queue;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.Exceptions;
import reactor.core.publisher.Operators;
import reactor.util.concurrent.Queues;

/** Keeps every value in order, up to a limit, past which an overflow error follows them. */
final class BacklogOutlet<T> extends Outlet<T> {

  private static final int MAX_BACKLOG = 65_536;

  private final Queue<T> backlog = Queues.<T>unbounded(Queues.XS_BUFFER_SIZE).get();
  private final AtomicInteger size = new AtomicInteger();
  private boolean overflowed;

  BacklogOutlet(CoreSubscriber<? super T> actual) {
    super(actual);
  }

  /** Leaves a value for the next drain. Calls must not overlap. */
  void offer(T value) {
    if (overflowed) {
      return;
    }
    if (size.get() < MAX_BACKLOG) {
      size.incrementAndGet();
      backlog.offer(value);
      return;
    }
    overflowed = true;
    failLast(
        Exceptions.failWithOverflow(
            "a newHigh() subscriber fell more than "
                + MAX_BACKLOG
                + " elements behind; request faster, or add an onBackpressure operator"));
  }

  @Override
  boolean isEmpty() {
    return size.get() == 0;
  }

  @Override
  @Nullable T poll() {
    T value = backlog.poll();
    if (value != null) {
      size.decrementAndGet();
    }
    return value;
  }

  @Override
  void clear() {
    Operators.onDiscardQueueWithClear(backlog, context(), null);
  }
}
