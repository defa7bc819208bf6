package io.github.watermarks.spring.internal.latency;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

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
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import reactor.core.scheduler.Scheduler;
import reactor.util.function.Tuples;

/**
 * The latencies of every series. Each window has trackers of its own, and so files of its own,
 * which is why a changed list of windows keeps those that remain.
 */
public final class SeriesWindows implements SavedState {
  private record Sample(double millis, boolean error) {}

  /** Few requests are cancelled, so the others do not pay for counting them. */
  private record OneWindow(
      Duration span,
      KeyedTracker<SeriesId, Sample, WindowFigures> all,
      KeyedTracker<SeriesId, Sample, Summary> cancelled) {
    Optional<WindowFigures> read(SeriesId id) {
      return all.value(id)
          .map(
              figures -> figures.withCancelled(cancelled.value(id).map(Summary::count).orElse(0L)));
    }
  }

  private final List<OneWindow> windows = new ArrayList<>();
  private final int maxSeries;
  private final Scheduler clock;

  /** One for each name, so that none crowds out another. */
  private final Map<String, SeriesLimit> limits = new ConcurrentHashMap<>();

  public SeriesWindows(LatencyProperties properties, Scheduler clock) {
    for (Duration span : properties.spans()) {
      Window<Object> window = Spans.sliced(span, clock);
      windows.add(
          new OneWindow(
              span,
              KeyedTracker.of(figures(window, properties.relativeError())),
              KeyedTracker.of(Watermarks.movingSummary(window, Sample::millis))));
    }
    this.maxSeries = properties.maxSeries();
    this.clock = clock;
  }

  /** The shortest first. */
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
        (both, flags) -> new WindowFigures(both.getT1(), both.getT2(), Math.round(flags.sum()), 0));
  }

  /** Returns the series that took it. {@code now} is the clock's reading in nanoseconds. */
  public SeriesId record(SeriesId id, long nanos, Outcome outcome, long now) {
    SeriesId admitted = limitOf(id.name()).admit(id, now);
    Sample sample = new Sample(nanos / 1e6, outcome == Outcome.ERROR);
    for (OneWindow window : windows) {
      window.all().store(admitted, sample);
      if (outcome == Outcome.CANCELLED) {
        window.cancelled().store(admitted, sample);
      }
    }
    return admitted;
  }

  /** The series that may have latencies. */
  public Stream<SeriesId> known(SeriesFilter filter) {
    return limits.entrySet().stream()
        .filter(limit -> filter.matchesName(limit.getKey()))
        .flatMap(limit -> limit.getValue().known())
        .filter(filter::matches);
  }

  public SeriesTable read(SeriesFilter filter) {
    return read(known(filter).toList());
  }

  public SeriesTable read(Collection<SeriesId> ids) {
    SeriesTable table = new SeriesTable();
    for (SeriesId id : ids) {
      for (OneWindow window : windows) {
        window.read(id).ifPresent(figures -> table.add(id, window.span(), figures));
      }
    }
    return table;
  }

  /** One window of one series. */
  public Optional<WindowFigures> read(SeriesId id, Duration span) {
    return windows.stream()
        .filter(window -> window.span().equals(span))
        .findFirst()
        .flatMap(window -> window.read(id));
  }

  /** One window of all the series that match, together. */
  public Optional<WindowFigures> merged(SeriesFilter filter, Duration span) {
    return known(filter).flatMap(id -> read(id, span).stream()).reduce(WindowFigures::merge);
  }

  @Override
  public List<SavedItem> savedItems() {
    List<SavedItem> items = new ArrayList<>();
    for (OneWindow window : windows) {
      String label = Spans.label(window.span());
      items.add(
          TrackerFile.of("latency-" + label, window.all(), SeriesId.CODECS)
              .afterRestore(() -> window.all().values().keySet().forEach(this::keep)));
      items.add(TrackerFile.of("cancelled-" + label, window.cancelled(), SeriesId.CODECS));
    }
    return items;
  }

  private void keep(SeriesId id) {
    limitOf(id.name()).keep(id, clock.now(NANOSECONDS));
  }

  private SeriesLimit limitOf(String name) {
    SeriesLimit known = limits.get(name);
    return known != null ? known : limits.computeIfAbsent(name, this::newLimit);
  }

  private SeriesLimit newLimit(String name) {
    Duration lifetime = Spans.lifetime(windows.get(windows.size() - 1).span());
    return new SeriesLimit(name, maxSeries, lifetime, clock.now(NANOSECONDS));
  }
}
