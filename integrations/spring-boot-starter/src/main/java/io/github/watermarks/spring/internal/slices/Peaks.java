package io.github.watermarks.spring.internal.slices;

import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * The highest value in each window. It is thread-safe, and one that is no higher than the last
 * costs two reads.
 */
public final class Peaks {

  private record Highest(long value, long until) {}

  private final Grid grid;
  private final Slices<Long> slices;
  private volatile Highest highest = new Highest(0, Long.MIN_VALUE);

  public Peaks(Grid grid) {
    this.grid = grid;
    this.slices = new Slices<>(grid, Math::max);
  }

  /** For the present. */
  public void raise(long value, long now) {
    Highest known = highest;
    if (value > known.value() || now > known.until()) {
      highest = new Highest(value, grid.endOfSlice(now));
      add(new Slices.Slice<>(now, value));
    }
  }

  public synchronized void add(Slices.Slice<Long> slice) {
    slices.add(slice.moment(), slice.value());
  }

  /** With one more value that holds now. A window whose highest is 0 is left out. */
  public synchronized Map<Duration, Long> read(long present) {
    Map<Duration, Long> peaks = slices.readAll(grid.now());
    grid.spans().forEach(span -> peaks.merge(span, present, Math::max));
    peaks.values().removeIf(peak -> peak == 0);
    return peaks;
  }

  public synchronized List<Slices.Slice<Long>> held(long now) {
    return slices.held(now);
  }
}
