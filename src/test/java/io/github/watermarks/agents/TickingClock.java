package io.github.watermarks.agents;

import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.scheduler.Scheduler;

/** A tick is one atomic step, which Reactor's virtual time is not. */
final class TickingClock implements Scheduler {
  final AtomicLong nanos = new AtomicLong();

  @Override
  public long now(TimeUnit unit) {
    return unit.convert(nanos.get(), TimeUnit.NANOSECONDS);
  }

  @Override
  public Disposable schedule(Runnable task) {
    throw new RejectedExecutionException("only a clock");
  }

  /** A timer never fires, so only stores and readings move a window on. */
  @Override
  public Disposable schedule(Runnable task, long delay, TimeUnit unit) {
    return Disposables.single();
  }

  @Override
  public Worker createWorker() {
    throw new RejectedExecutionException("only a clock");
  }
}
