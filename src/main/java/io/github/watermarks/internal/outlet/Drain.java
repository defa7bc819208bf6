package io.github.watermarks.internal.outlet;

import io.github.watermarks.internal.scheduler.SchedulerClock;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Lets one thread at a time deliver. The others leave it their work and return, so none ever waits.
 * A thread that has done enough for others hands the rest to a scheduler.
 */
abstract class Drain {

  /** A delivery that takes longer costs more than handing it over would. */
  private static final long SLOW_NANOS = 20_000;

  private static final int MOST_SLOW_DELIVERIES = 16;
  private static final long LONGEST_TURN_NANOS = 50_000_000;

  private final SchedulerClock clock;

  /** Calls to drain not yet served. Starts at one, so that nothing precedes {@link #serve}. */
  private final AtomicInteger work = new AtomicInteger(1);

  /** Set while the work waits for the scheduler. Whoever clears it goes on with the work. */
  private final AtomicBoolean handedOver = new AtomicBoolean();

  /** A thread only ever finds itself here while it is serving, so the race is harmless. */
  private @Nullable Thread server;

  private volatile boolean forOthers;

  // Of the present turn, in real time, since it is a real thread that is held.
  private int slowDeliveries;
  private long turnStart;
  private long lastDelivery;

  Drain(SchedulerClock clock) {
    this.clock = clock;
  }

  /** Delivers one value, or returns false if there is nothing to do for now. */
  abstract boolean deliverNext();

  /** Runs on the thread that has delivered, once others can deliver again. */
  protected void afterDelivering() {}

  public void drain() {
    if (work.getAndIncrement() == 0) {
      serve(false);
    } else if (handedOver.get() && handedOver.compareAndSet(true, false)) {
      // The scheduler has not come yet, and if it was disposed it never will.
      serve(true);
    } else if (server != Thread.currentThread() && !forOthers) {
      forOthers = true;
    }
  }

  final void serve(boolean inherited) {
    if (forOthers != inherited) {
      forOthers = inherited;
    }
    slowDeliveries = -1;
    int served = 1;
    do {
      server = Thread.currentThread();
      while (deliverNext()) {
        if (forOthers && isTurnOver() && handOver()) {
          return;
        }
      }
      server = null;
      served = work.addAndGet(-served);
    } while (served != 0);
    afterDelivering();
  }

  private boolean isTurnOver() {
    long now = System.nanoTime();
    if (slowDeliveries < 0) {
      slowDeliveries = 0;
      turnStart = now;
    } else if (now - lastDelivery > SLOW_NANOS) {
      slowDeliveries++;
    }
    lastDelivery = now;
    return slowDeliveries >= MOST_SLOW_DELIVERIES || now - turnStart > LONGEST_TURN_NANOS;
  }

  private boolean handOver() {
    server = null;
    slowDeliveries = -1;
    handedOver.set(true);
    if (clock.handOver(this::resume) || !handedOver.compareAndSet(true, false)) {
      return true;
    }
    server = Thread.currentThread();
    return false;
  }

  private void resume() {
    if (handedOver.compareAndSet(true, false)) {
      serve(true);
    }
  }
}
