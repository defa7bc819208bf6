package io.github.watermarks.spring.internal.loop;

import io.github.watermarks.spring.internal.slices.Grid;
import io.github.watermarks.spring.internal.slices.Peaks;
import io.github.watermarks.spring.internal.support.Time;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/**
 * The server's event loops, as requests make them known.
 *
 * <p>Each runs a tiny task ten times a second, and how late that runs is its lag. A request that
 * arrives while its loop is blocked is only seen afterwards, and nothing tells when it came. So it
 * is taken to have waited for the whole block.
 */
public final class EventLoops implements AutoCloseable {

  private static final long PERIOD_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

  /** A shorter lag is the usual business of a loop. */
  private static final long BLOCK_NANOS = PERIOD_NANOS / 2;

  private record Block(long nanos, long endedAt) {
    /** What has queued up behind it is read at once. */
    long waitOfOneAt(long now) {
      return now - endedAt <= PERIOD_NANOS ? nanos : 0;
    }
  }

  private final class Loop {
    final ScheduledExecutorService executor;
    volatile long due = time.nanos();
    volatile long lastLag;
    volatile Block block = new Block(0, 0);

    Loop(ScheduledExecutorService executor) {
      this.executor = executor;
    }

    long overdue(long now) {
      return executor.isShutdown() ? 0 : Math.max(0, now - due);
    }

    void probe() {
      long now = time.nanos();
      lastLag = overdue(now);
      if (lastLag >= BLOCK_NANOS) {
        block = new Block(lastLag, now);
        lastBlock = block;
      }
      peaks.raise(lastLag, grid.at(now));
      schedule();
    }

    void schedule() {
      due = time.nanos() + PERIOD_NANOS;
      try {
        if (!isClosed) {
          var unused = executor.schedule(this::probe, PERIOD_NANOS, TimeUnit.NANOSECONDS);
        }
      } catch (RejectedExecutionException hasShutDown) {
        loops.remove(executor);
      }
    }
  }

  private final Grid grid;
  private final Time time;
  private final Peaks peaks;
  private final Map<ScheduledExecutorService, Loop> loops = new ConcurrentHashMap<>();
  private volatile Block lastBlock = new Block(0, 0);
  private volatile boolean isClosed;

  EventLoops(Grid grid, Time time) {
    this.grid = grid;
    this.time = time;
    this.peaks = new Peaks(grid);
  }

  /** Empty where there are no event loops. */
  public Optional<LoopLag> lag() {
    long now = time.nanos();
    return loops.values().stream()
        .map(loop -> Math.max(loop.overdue(now), loop.lastLag))
        .max(Long::compare)
        .map(
            nanos -> {
              Map<Duration, Double> peak = new TreeMap<>();
              grid.spans().forEach(span -> peak.put(span, 0.0));
              peaks.read(nanos).forEach((span, highest) -> peak.put(span, highest / 1e6));
              return new LoopLag(nanos / 1e6, peak);
            });
  }

  /** The nanoseconds for which the slowest has not come back. */
  public long blockedFor() {
    long now = time.nanos();
    return loops.values().stream().mapToLong(loop -> loop.overdue(now)).max().orElse(0);
  }

  @Override
  public void close() {
    isClosed = true;
  }

  boolean watches(ScheduledExecutorService executor) {
    return loops.containsKey(executor);
  }

  void watch(ScheduledExecutorService executor) {
    Loop loop = new Loop(executor);
    if (loops.putIfAbsent(executor, loop) == null) {
      loop.schedule();
    }
  }

  /**
   * How long a request that begins now may have waited. A new connection has had to be accepted, by
   * whichever loop.
   */
  long waitOn(ScheduledExecutorService executor, boolean isNewConnection) {
    Loop loop = loops.get(executor);
    long now = time.nanos();
    long overdue = loop == null ? 0 : loop.overdue(now);
    long ended =
        Math.max(
            loop == null ? 0 : loop.block.waitOfOneAt(now),
            isNewConnection ? lastBlock.waitOfOneAt(now) : 0);
    return Math.max(overdue >= BLOCK_NANOS ? overdue : 0, ended);
  }
}
