package io.github.watermarks.internal.scheduler;

import static io.github.watermarks.internal.store.Stamps.isAfter;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.time.Duration;
import java.util.OptionalLong;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.scheduler.Scheduler;

/**
 * Keeps at most one task pending on a scheduler, for a deadline that mostly moves later.
 *
 * <p>A pending task is left alone when the deadline moves later: it fires early, and the next is
 * set then. So a busy window costs a task for each expiry, not for each element.
 */
public final class ExpiryTimer {

  /** In virtual time, a delay near {@code Long.MAX_VALUE} overflows and fires at once. */
  private static final long MAX_DELAY = Duration.ofDays(365).toNanos();

  private final SchedulerClock clock;
  private final long longestDelay;
  private final Supplier<OptionalLong> deadline;
  private final Runnable onExpiry;
  private final Consumer<RejectedExecutionException> onRejection;
  private final AtomicInteger updates = new AtomicInteger();
  private volatile @Nullable Task task;

  /**
   * Makes a timer with no task yet.
   *
   * @param longestDelay the nanoseconds after which it fires at the latest, if it has a deadline
   * @param onExpiry has to {@link #update} again
   */
  public ExpiryTimer(
      SchedulerClock clock,
      long longestDelay,
      Supplier<OptionalLong> deadline,
      Runnable onExpiry,
      Consumer<RejectedExecutionException> onRejection) {
    this.clock = clock;
    this.longestDelay = Math.min(longestDelay, MAX_DELAY);
    this.deadline = deadline;
    this.onExpiry = onExpiry;
    this.onRejection = onRejection;
  }

  /**
   * Schedules or cancels, as the deadline asks. No lock may be held, because a scheduler can run
   * tasks inside {@code schedule}. A call that meets another leaves its work to that one.
   */
  public void update() {
    if (updates.getAndIncrement() != 0) {
      return;
    }
    int served = 1;
    do {
      OptionalLong wanted = deadline.get();
      Task pending = task;
      if (pending != null && (wanted.isEmpty() || !serves(pending, wanted.getAsLong()))) {
        pending.cancel();
        task = null;
      }
      if (task == null && wanted.isPresent()) {
        schedule(wanted.getAsLong());
      }
      served = updates.addAndGet(-served);
    } while (served != 0);
  }

  /** Updates a timer whose task went down with a scheduler. */
  public void reviveIfLost() {
    if (isLost()) {
      update();
    }
  }

  public boolean isLost() {
    Task pending = task;
    return pending != null && pending.scheduler.isDisposed();
  }

  /** A scheduler drops its tasks when it is disposed, even if it is started again. */
  private boolean serves(Task pending, long wanted) {
    return pending.isPending()
        && !pending.scheduler.isDisposed()
        && (wanted == pending.due || (isAfter(wanted, pending.due) && !isOverdue(pending)));
  }

  private boolean isOverdue(Task pending) {
    return isAfter(clock.now(), pending.due);
  }

  private void schedule(long when) {
    Task next = new Task(onExpiry, clock.scheduler(), when);
    long delay = Math.min(Math.max(0, when - clock.now()), longestDelay);
    try {
      next.handle =
          SchedulerClock.detached(() -> next.scheduler.schedule(next, delay, NANOSECONDS));
      task = next;
    } catch (RejectedExecutionException rejection) {
      onRejection.accept(rejection);
    }
  }

  /** Either runs or is cancelled, since disposing a running task would interrupt subscribers. */
  private static final class Task implements Runnable {

    private final AtomicReference<@Nullable Runnable> action;
    private final Scheduler scheduler;
    private final long due;
    private Disposable handle = Disposables.disposed();

    Task(Runnable action, Scheduler scheduler, long due) {
      this.action = new AtomicReference<>(action);
      this.scheduler = scheduler;
      this.due = due;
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
