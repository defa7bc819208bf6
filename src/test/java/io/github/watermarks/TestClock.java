package io.github.watermarks;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.scheduler.Scheduler;
import reactor.test.scheduler.VirtualTimeScheduler;

/** Virtual time that counts its timers, and whose reading can start anywhere. */
public final class TestClock implements Scheduler {

  private static final long WALL_CLOCK_START = 1_800_000_000_000L;

  private final VirtualTimeScheduler time = VirtualTimeScheduler.create();
  private final AtomicInteger pending = new AtomicInteger();
  private final AtomicInteger mostPending = new AtomicInteger();
  private volatile long offset;
  private volatile long wallOffset;

  public void advance(Duration duration) {
    time.advanceTimeBy(duration);
  }

  /** Changes the reading, even backwards, and fires nothing. */
  public void shift(long nanos) {
    offset = nanos;
  }

  /** The same for the wall clock. */
  public void shiftWallClock(Duration by) {
    wallOffset = by.toMillis();
  }

  public int pending() {
    return pending.get();
  }

  public int mostPending() {
    return mostPending.get();
  }

  public long scheduled() {
    return time.getScheduledTaskCount();
  }

  @Override
  public long now(TimeUnit unit) {
    // As on Reactor's schedulers, the wall clock and the monotonic one are far apart.
    return time.now(unit) + (unit == TimeUnit.NANOSECONDS ? offset : WALL_CLOCK_START + wallOffset);
  }

  @Override
  public Disposable schedule(Runnable task, long delay, TimeUnit unit) {
    AtomicBoolean over = new AtomicBoolean();
    Runnable settle =
        () -> {
          if (!over.getAndSet(true)) {
            pending.decrementAndGet();
          }
        };
    mostPending.accumulateAndGet(pending.incrementAndGet(), Math::max);
    Disposable handle =
        time.schedule(
            () -> {
              settle.run();
              task.run();
            },
            delay,
            unit);
    return Disposables.composite(settle::run, handle);
  }

  @Override
  public Disposable schedule(Runnable task) {
    return time.schedule(task);
  }

  @Override
  public Worker createWorker() {
    return time.createWorker();
  }

  @Override
  public void dispose() {
    time.dispose();
  }
}
