package io.github.watermarks.dashboard;

import io.github.watermarks.HighWaterMark;
import io.github.watermarks.Summary;
import io.github.watermarks.Tracker;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/** The marks of one named series. This is the class to copy: all use of the library is here. */
final class Series {

  /** A stored value, with its wall-clock time in epoch milliseconds. */
  record Point(long time, double value, boolean newHigh) {}

  /** All but {@code allTimeHigh} are null while the window is empty. */
  record Marks(
      @Nullable Double high,
      @Nullable Double low,
      @Nullable Double allTimeHigh,
      @Nullable Summary summary) {}

  private final int maxValues;
  private final Tracker<Double, Summary> summary;
  private final HighWaterMark<Double> high;
  private final HighWaterMark<Double> allTimeHigh = HighWaterMark.of(Window.all());
  private volatile @Nullable Point last;

  Series(Duration span, int maxValues) {
    Window<Object> window = Window.time(span).maxRetained(maxValues);
    this.maxValues = maxValues;
    this.summary = Tracker.of(Watermarks.movingSummary(window));
    this.high = HighWaterMark.of(window);
  }

  /**
   * Stores all of the values or, if the window has no room for them, none. The trackers are
   * thread-safe by themselves; this lock is only what makes it all or nothing.
   */
  synchronized boolean tryStore(List<Double> values) {
    if (summary.value().map(Summary::count).orElse(0L) + values.size() > maxValues) {
      return false;
    }
    long now = System.currentTimeMillis();
    for (Double value : values) {
      allTimeHigh.store(value);
      last = new Point(now, value, high.store(value));
      // Last, so that whoever hears of this change finds the others up to date.
      summary.store(value);
    }
    return true;
  }

  Marks marks() {
    return marksOf(summary.value());
  }

  Flux<Marks> changes() {
    return summary.changes().map(this::marksOf);
  }

  Flux<Point> newHighs() {
    return high.newHigh().map(value -> new Point(System.currentTimeMillis(), value, true));
  }

  @Nullable Point last() {
    return last;
  }

  /** High and low come from the summary, so that all three describe the same moment. */
  private Marks marksOf(Optional<Summary> window) {
    return new Marks(
        window.map(Summary::max).orElse(null),
        window.map(Summary::min).orElse(null),
        allTimeHigh.value().orElse(null),
        window.orElse(null));
  }
}
