package io.github.watermarks.spring.internal.migration;

import io.github.watermarks.Window;
import io.github.watermarks.spring.internal.slices.Grid;
import io.github.watermarks.spring.internal.slices.Slices;
import io.github.watermarks.spring.internal.support.Spans;
import io.github.watermarks.spring.internal.support.Time;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.springframework.boot.convert.DurationStyle;
import reactor.core.Disposable;
import reactor.core.scheduler.Scheduler;

/**
 * The window of an earlier release's file, on a clock that is moved by hand to see what it would
 * hold later.
 */
final class OldWindow implements Scheduler {

  final Duration span;

  private final long wallMillis;
  private final long start;
  private long passed;

  OldWindow(String label, Grid grid, Time time) {
    this.span = DurationStyle.detectAndParse(label);

    this.wallMillis = time.wall().toEpochMilli();
    this.start = grid.now();
  }

  Window<Object> window() {
    return Window.time(span, this).resolution(span.dividedBy(Spans.SLICES));
  }

  /** For each key, its result from now on. Each is valid until its moment. */
  <K, R> Map<K, List<Slices.Slice<R>>> stepsOf(Supplier<Map<K, R>> results) {
    Map<K, List<Slices.Slice<R>>> steps = new HashMap<>();
    for (Map<K, R> now = results.get(); !now.isEmpty(); now = results.get()) {
      passed += span.toNanos() / Spans.SLICES;
      now.forEach(
          (key, result) ->
              steps
                  .computeIfAbsent(key, same -> new ArrayList<>())
                  .add(new Slices.Slice<>(start + passed, result)));
    }
    return steps;
  }

  /** When something came that leaves the window at this moment. */
  long arrivalOf(long leaves) {
    return leaves - Spans.lifetime(span).toNanos();
  }

  @Override
  public long now(TimeUnit unit) {
    return unit == TimeUnit.NANOSECONDS
        ? passed
        : unit.convert(wallMillis + passed / 1_000_000, TimeUnit.MILLISECONDS);
  }

  @Override
  public Disposable schedule(Runnable task) {
    throw new RejectedExecutionException("this only tells the time");
  }

  @Override
  public Worker createWorker() {
    throw new RejectedExecutionException("this only tells the time");
  }
}
