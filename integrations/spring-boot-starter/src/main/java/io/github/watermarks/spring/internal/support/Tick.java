package io.github.watermarks.spring.internal.support;

import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/**
 * Runs all that is done each second. It has a thread of its own, since the application's pools may
 * be full just when the figures matter. A task that throws stops no other.
 */
public final class Tick implements AutoCloseable {
  public static final Duration PERIOD = Duration.ofSeconds(1);
  private static final String NAME = "watermarks-tick";
  private static final Log LOG = LogFactory.getLog(Tick.class);

  private final List<Runnable> tasks = new CopyOnWriteArrayList<>();

  /** Only the tick's thread uses it. */
  private final Set<Runnable> failing = new HashSet<>();

  private Disposable running = Disposables.disposed();

  /** Runs a task on each tick, until the result is disposed. */
  public synchronized Disposable add(Runnable task) {
    tasks.add(task);
    if (running.isDisposed()) {
      Scheduler thread = Schedulers.newBoundedElastic(1, 16, NAME, 60, true);
      long millis = PERIOD.toMillis();
      Disposable ticks =
          thread.schedulePeriodically(this::run, millis, millis, TimeUnit.MILLISECONDS);
      // A factory may give a shared scheduler instead, as in virtual time. That is not ours to
      // dispose.
      running = thread.toString().contains(NAME) ? thread : ticks;
    }
    return () -> tasks.remove(task);
  }

  @Override
  public synchronized void close() {
    tasks.clear();
    running.dispose();
  }

  private void run() {
    for (Runnable task : tasks) {
      try {
        task.run();
        failing.remove(task);
      } catch (RuntimeException | LinkageError | OutOfMemoryError failure) {
        if (failing.add(task)) {
          LOG.warn("Could not refresh some figures. That is tried again each second.", failure);
        }
      }
    }
  }
}
