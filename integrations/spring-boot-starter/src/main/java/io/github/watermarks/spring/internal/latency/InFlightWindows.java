package io.github.watermarks.spring.internal.latency;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.KeyedHighWaterMark;
import io.github.watermarks.spring.internal.state.SavedItem;
import io.github.watermarks.spring.internal.state.SavedState;
import io.github.watermarks.spring.internal.state.TrackerFile;
import io.github.watermarks.spring.internal.support.Spans;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import reactor.core.scheduler.Scheduler;

/**
 * How many observations of each name are under way, and the most that were.
 *
 * <p>A count is stored when it falls, since until then it is the present count or below it. So the
 * peak includes requests that began before the window, and threads need not store in order.
 */
public final class InFlightWindows implements SavedState {
  /** How many of one name there are, and the most in each window that had any. */
  public record Count(String name, int now, Map<Duration, Integer> peak) {}

  private record OneWindow(Duration span, KeyedHighWaterMark<String, Integer> peaks) {}

  /** For this long after a store, one that is no higher is left out. No window is that exact. */
  private static final long SAME_MOMENT_NANOS = 1_000_000;

  private record Stored(int count, long time) {}

  private static final class Counter {
    final AtomicInteger now = new AtomicInteger();
    volatile Stored last = new Stored(0, 0);
  }

  private final Map<String, Counter> counts = new LinkedHashMap<>();
  private final List<OneWindow> windows;

  public InFlightWindows(LatencyProperties properties, Scheduler clock) {
    Conventions.withSynonyms(properties.observations())
        .forEach(name -> counts.put(name, new Counter()));
    this.windows =
        properties.spans().stream()
            .map(
                span ->
                    new OneWindow(
                        span, KeyedHighWaterMark.<String, Integer>of(Spans.sliced(span, clock))))
            .toList();
  }

  /** Both are for a name that the properties list. */
  void start(String name) {
    requireNonNull(counts.get(name)).now.incrementAndGet();
  }

  void stop(String name, long time) {
    Counter counter = requireNonNull(counts.get(name));
    int before = counter.now.getAndDecrement();
    Stored last = counter.last;
    if (before > last.count() || time - last.time() >= SAME_MOMENT_NANOS) {
      counter.last = new Stored(before, time);
      windows.forEach(window -> window.peaks().store(name, before));
    }
  }

  public List<Count> read() {
    return counts.entrySet().stream()
        .map(count -> read(count.getKey(), count.getValue().now.get()))
        .filter(inFlight -> !inFlight.peak().isEmpty())
        .toList();
  }

  @Override
  public List<SavedItem> savedItems() {
    return windows.stream()
        .map(
            window ->
                TrackerFile.of("in-flight-" + Spans.label(window.span()), window.peaks(), Map.of()))
        .toList();
  }

  private Count read(String name, int now) {
    Map<Duration, Integer> peaks = new LinkedHashMap<>();
    for (OneWindow window : windows) {
      int peak = Math.max(now, window.peaks().value(name).orElse(0));
      if (peak > 0) {
        peaks.put(window.span(), peak);
      }
    }
    return new Count(name, now, Collections.unmodifiableMap(peaks));
  }
}
