package io.github.watermarks.spring.internal.latency;

import io.github.watermarks.Distribution;
import io.github.watermarks.KeyedTracker;
import io.github.watermarks.Summary;
import io.github.watermarks.Watermarks;
import io.github.watermarks.Window;
import io.github.watermarks.WindowStatistic;
import io.github.watermarks.spring.internal.state.SavedItem;
import io.github.watermarks.spring.internal.state.SavedState;
import io.github.watermarks.spring.internal.state.TrackerFile;
import io.github.watermarks.spring.internal.support.Spans;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import reactor.core.scheduler.Scheduler;
import reactor.util.function.Tuples;

/**
 * The latencies of every series. Each window has a tracker of its own, and so a file of its own,
 * which is why a changed list of windows keeps those that remain.
 */
public final class SeriesWindows implements SavedState {

  private record Sample(double millis, boolean error) {}

  private record OneWindow(Duration span, KeyedTracker<SeriesId, Sample, WindowFigures> tracker) {}

  private final List<OneWindow> windows;
  private final SeriesLimit limit;
  private final Scheduler clock;

  public SeriesWindows(LatencyProperties properties, Scheduler clock) {
    List<Duration> spans = properties.spans();
    this.windows =
        spans.stream()
            .map(
                span ->
                    new OneWindow(
                        span,
                        KeyedTracker.of(
                            figures(Spans.sliced(span, clock), properties.relativeError()))))
            .toList();
    this.limit =
        new SeriesLimit(
            properties.maxSeries(),
            Spans.lifetime(spans.get(spans.size() - 1)),
            clock.now(TimeUnit.NANOSECONDS));
    this.clock = clock;
  }

  public List<Duration> spans() {
    return windows.stream().map(OneWindow::span).toList();
  }

  /** State files hold these statistics in this order, so that must not change. */
  private static WindowStatistic<Sample, WindowFigures> figures(
      Window<Object> window, double relativeError) {
    WindowStatistic<Sample, Distribution> millis =
        Watermarks.movingDistribution(window, relativeError, Sample::millis);
    WindowStatistic<Sample, Double> perSecond = Watermarks.rate(window);
    WindowStatistic<Sample, Summary> errors =
        Watermarks.movingSummary(window, sample -> sample.error() ? 1 : 0);
    return Watermarks.combine(
        Watermarks.combine(millis, perSecond, Tuples::of),
        errors,
        (both, flags) -> new WindowFigures(both.getT1(), both.getT2(), Math.round(flags.sum())));
  }

  /** {@code now} is the clock's reading in nanoseconds. */
  public void record(SeriesId id, long nanos, boolean error, long now) {
    SeriesId admitted = limit.admit(id, now);
    Sample sample = new Sample(nanos / 1e6, error);
    for (OneWindow window : windows) {
      window.tracker().store(admitted, sample);
    }
  }

  public SeriesTable read() {
    SeriesTable table = new SeriesTable();
    for (OneWindow window : windows) {
      window.tracker().values().forEach((id, figures) -> table.add(id, window.span(), figures));
    }
    return table;
  }

  /** The latencies in the shortest window, of all series that have this name and these tags. */
  public Optional<Distribution> shortest(String name, Map<String, String> tags) {
    return limit
        .known(name)
        .filter(id -> id.hasTags(tags))
        .flatMap(id -> windows.get(0).tracker().value(id).stream())
        .map(WindowFigures::millis)
        .reduce(Distribution::merge);
  }

  @Override
  public List<SavedItem> savedItems() {
    return windows.stream()
        .map(
            window ->
                TrackerFile.of(
                        "latency-" + Spans.label(window.span()),
                        window.tracker(),
                        Map.of("series", SeriesId.CODEC))
                    .afterRestore(
                        () ->
                            window
                                .tracker()
                                .values()
                                .keySet()
                                .forEach(id -> limit.keep(id, clock.now(TimeUnit.NANOSECONDS)))))
        .toList();
  }
}
