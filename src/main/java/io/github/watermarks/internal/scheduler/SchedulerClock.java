package io.github.watermarks.internal.scheduler;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.github.watermarks.internal.time.Clocks;
import io.github.watermarks.internal.time.HostClock;
import io.github.watermarks.internal.time.Origin;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.Exceptions;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import reactor.util.context.Context;

/**
 * The time of a window. It follows the default scheduler from one instance to the next, as tests
 * and shutdowns replace it, and shifts its readings so that they go on from where they were.
 */
public final class SchedulerClock implements Clocks {

  private record Binding(Scheduler scheduler, long offset) {

    /** It has to be nanoseconds: from milliseconds up, a scheduler reads the wall clock. */
    long now() {
      return scheduler.now(NANOSECONDS) + offset;
    }
  }

  private volatile boolean followsDefault;

  /** Whether a scheduler has been {@linkplain #adopt adopted}. */
  @GuardedBy("this")
  private boolean hasAdopted;

  /** Null if nothing needs the time, so that no scheduler is started for nothing. */
  private volatile @Nullable Binding binding;

  /** Takes null for the default scheduler, and looks that up now if the time is {@code needed}. */
  public SchedulerClock(@Nullable Scheduler given, boolean needed) {
    this.followsDefault = given == null;
    if (needed) {
      this.binding = new Binding(given == null ? Schedulers.parallel() : given, 0);
    }
  }

  public boolean ticks() {
    return binding != null;
  }

  /**
   * Goes on with the scheduler that a key's alarm asks for, or with the default for null. The first
   * key decides, and this throws for a key that asks for another.
   */
  public synchronized void adopt(@Nullable Scheduler wanted) {
    Binding current = requireNonNull(current());
    Scheduler next = wanted == null ? Schedulers.parallel() : wanted;
    if (next != current.scheduler()) {
      if (hasAdopted) {
        throw new IllegalArgumentException(
            "the alarms of all keys must have the same scheduler, but have "
                + current.scheduler()
                + " and "
                + next);
      }
      followsDefault = false;
      binding = new Binding(next, current.now() - next.now(NANOSECONDS));
    }
    hasAdopted = true;
  }

  /** Whether its scheduler has been disposed, and no other takes its place. */
  public boolean isStopped() {
    Binding current = binding;
    return !followsDefault && current != null && current.scheduler().isDisposed();
  }

  /** Always 0 unless it {@link #ticks}. */
  @Override
  public long now() {
    Binding current = current();
    return current == null ? 0 : current.now();
  }

  /** The origin of a flow or tracker that begins now. */
  public Origin origin() {
    return new Origin(now(), new HostClock(this));
  }

  @Override
  public long wallMillis() {
    return scheduler().now(MILLISECONDS);
  }

  /** Runs a task on the window's scheduler or else the default, and tells whether one took it. */
  public boolean handOver(Runnable task) {
    Scheduler own = scheduler();
    return (own != Schedulers.immediate() && offer(own, task))
        || offer(Schedulers.parallel(), task);
  }

  public Scheduler scheduler() {
    Binding current = current();
    return current == null ? Schedulers.parallel() : current.scheduler();
  }

  /**
   * Schedules with no thread locals in scope. Under automatic context propagation a task would
   * otherwise capture those of whichever writer happens to schedule it, and pass them on for ever.
   */
  static Disposable detached(Supplier<Disposable> scheduling) {
    CompletableFuture<Disposable> handle = new CompletableFuture<>();
    Mono.fromRunnable(
            () -> {
              try {
                handle.complete(scheduling.get());
              } catch (RuntimeException refusal) {
                handle.completeExceptionally(refusal);
              }
            })
        .hide()
        .contextWrite(ignored -> Context.empty())
        .subscribe();
    try {
      return handle.getNow(Disposables.disposed());
    } catch (CompletionException refusal) {
      throw Exceptions.failWithRejected(requireNonNull(refusal.getCause()));
    }
  }

  private static boolean offer(Scheduler scheduler, Runnable task) {
    try {
      detached(() -> scheduler.schedule(task));
      return true;
    } catch (RejectedExecutionException rejection) {
      return false;
    }
  }

  private @Nullable Binding current() {
    Binding current = binding;
    return current != null && followsDefault && current.scheduler().isDisposed()
        ? rebind()
        : current;
  }

  private synchronized Binding rebind() {
    Binding current = requireNonNull(binding);
    if (current.scheduler().isDisposed()) {
      Scheduler next = Schedulers.parallel();
      current = new Binding(next, current.now() - next.now(NANOSECONDS));
      binding = current;
    }
    return current;
  }
}
