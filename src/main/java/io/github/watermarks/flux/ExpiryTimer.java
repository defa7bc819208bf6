package io.github.watermarks.flux;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.OptionalLong;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.scheduler.Scheduler;

/**
 * Keeps at most one task pending on a scheduler, for a deadline that only ever moves later.
 *
 * <p>A pending task is left alone when the deadline moves: it fires early, and the next is set
 * then. So a busy window costs a task for each expiry, not for each element.
 */
final class ExpiryTimer {

  /** In virtual time, a delay near {@code Long.MAX_VALUE} overflows and fires at once. */
  private static final long MAX_DELAY = DAYS.toNanos(365);

  private final Scheduler scheduler;
  private final Runnable onExpiry;
  private final Consumer<RejectedExecutionException> onRejection;
  private final AtomicInteger updates = new AtomicInteger();
  private volatile OptionalLong deadline = OptionalLong.empty();
  private @Nullable Task task;

  /** {@code onExpiry} has to {@link #aim} and {@link #update} again. */
  ExpiryTimer(
      Scheduler scheduler, Runnable onExpiry, Consumer<RejectedExecutionException> onRejection) {
    this.scheduler = scheduler;
    this.onExpiry = onExpiry;
    this.onRejection = onRejection;
  }

  /** Notes the deadline, or that there is none. It calls nobody, so a lock may be held. */
  void aim(OptionalLong deadline) {
    this.deadline = deadline;
  }

  /**
   * Schedules or cancels, as the deadline asks. No lock may be held, because a scheduler can run
   * tasks inside {@code schedule}. A call that meets another leaves its work to that one.
   */
  void update() {
    if (updates.getAndIncrement() != 0) {
      return;
    }
    int served = 1;
    do {
      OptionalLong wanted = deadline;
      if (task != null && (wanted.isEmpty() || !task.isPending())) {
        task.cancel();
        task = null;
      }
      if (task == null && wanted.isPresent()) {
        schedule(wanted.getAsLong());
      }
      served = updates.addAndGet(-served);
    } while (served != 0);
  }

  private void schedule(long when) {
    long delay = Math.min(Math.max(0, when - scheduler.now(NANOSECONDS)), MAX_DELAY);
    Task next = new Task(onExpiry);
    try {
      next.handle = scheduler.schedule(next, delay, NANOSECONDS);
      task = next;
    } catch (RejectedExecutionException rejection) {
      onRejection.accept(rejection);
    }
  }

  /** Either runs or is cancelled, since disposing a running task would interrupt subscribers. */
  private static final class Task implements Runnable {

    private final AtomicReference<@Nullable Runnable> action;
    private Disposable handle = Disposables.disposed();

    Task(Runnable action) {
      this.action = new AtomicReference<>(action);
    }

    boolean isPending() {
      return action.get() != null;
    }

    @Override
    public void run() {
      Runnable claimed = action.getAndSet(null);
      if (claimed != null) {
        claimed.run();
      }
    }

    void cancel() {
      if (action.getAndSet(null) != null) {
        handle.dispose();
      }
    }
  }
}
