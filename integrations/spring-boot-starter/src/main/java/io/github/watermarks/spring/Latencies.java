package io.github.watermarks.spring;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import io.github.watermarks.Distribution;
import io.github.watermarks.spring.internal.latency.InFlightWindows;
import io.github.watermarks.spring.internal.latency.SeriesWindows;
import io.github.watermarks.spring.internal.series.SeriesFilter;
import io.github.watermarks.spring.internal.series.WindowFigures;
import io.github.watermarks.spring.internal.support.Time;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * The figures of {@code /actuator/watermarks}, for code. It is a bean, and safe on any thread.
 *
 * @since 0.3.0
 */
public final class Latencies {

  /**
   * What one window of a series holds.
   *
   * @param millis the latencies, in milliseconds
   * @param perSecond how many there were for each second that the window covers
   * @param errors how many of them were errors
   */
  public record Figures(Distribution millis, double perSecond, long errors) {

    /**
     * Joins the figures of two series or instances, over the same window.
     *
     * @param other the other figures
     * @return those of both
     */
    public Figures merge(Figures other) {
      return new Figures(
          millis.merge(other.millis), perSecond + other.perSecond, errors + other.errors);
    }
  }

  /**
   * An observation's name with its low-cardinality tags, less those that tell the outcome.
   *
   * @param name such as {@code http.server.requests}
   * @param tags such as the method and the route
   * @param windows those that are not empty, the shortest first
   */
  public record Series(String name, Map<String, String> tags, Map<Duration, Figures> windows) {}

  /**
   * The observations of one name that have started and not stopped.
   *
   * @param name the observations' name
   * @param now how many there are
   * @param peak the most that there were at once, in each window that had any
   */
  public record InFlight(String name, int now, Map<Duration, Integer> peak) {}

  /** Callers could pass tags without bound. */
  private static final int MOST_CACHED = 10_000;

  private final SeriesWindows series;
  private final InFlightWindows inFlight;
  private final LoadingCache<SeriesFilter, Optional<Distribution>> shortest;

  Latencies(SeriesWindows series, InFlightWindows inFlight, Time time) {
    this.series = series;
    this.inFlight = inFlight;
    this.shortest =
        Caffeine.newBuilder()
            .maximumSize(MOST_CACHED)
            .expireAfterWrite(Duration.ofSeconds(1))
            .ticker(time::nanos)
            .build(filter -> series.merged(filter, windows().get(0)).map(WindowFigures::millis));
  }

  /**
   * The lengths of the windows, which are the keys of each series' figures.
   *
   * @return at least one, the shortest first
   */
  public List<Duration> windows() {
    return series.spans();
  }

  /**
   * Reads every series of this instance. That takes time for each, so it is for a report.
   *
   * @return those with a window that is not empty, by name and tags
   */
  public List<Series> series() {
    List<Series> all = new ArrayList<>();
    series
        .read(SeriesFilter.ALL)
        .rows()
        .forEach((id, windows) -> all.add(new Series(id.name(), id.tags(), toFigures(windows))));
    return Collections.unmodifiableList(all);
  }

  /**
   * Reads how many observations are under way.
   *
   * @return one for each name that has had any in its longest window
   */
  public List<InFlight> inFlight() {
    return inFlight.read().stream()
        .map(count -> new InFlight(count.name(), count.now(), count.peak()))
        .toList();
  }

  /**
   * A quantile over the shortest window. It is at most a second old, and cheap enough for each
   * request.
   *
   * @param name the observations' name, such as {@code http.client.requests}
   * @param tags picks the series that have all of these, and merges them if they are several
   * @param q from 0 to 1, such as 0.95
   * @return the latency, or empty if no such series has any in that window
   * @throws IllegalArgumentException if {@code q} is out of range
   */
  public Optional<Duration> quantile(String name, Map<String, String> tags, double q) {
    if (!(q >= 0 && q <= 1)) {
      throw new IllegalArgumentException("q must be between 0 and 1, but was " + q);
    }
    return shortest
        .get(filter(name, tags))
        .map(millis -> Duration.ofNanos(Math.round(millis.quantile(q) * 1e6)));
  }

  /**
   * Counts the requests that ended because a side gave up, by a timeout or by leaving. They are
   * among the latencies of a series' {@link Figures}, and are none of its errors.
   *
   * @param name the observations' name, such as {@code http.client.requests}
   * @param tags picks the series that have all of these
   * @param window one of the {@link #windows}
   * @return how many there are in that window, in all such series
   * @throws IllegalArgumentException if there is no such window
   * @since 0.4.0
   */
  public long cancelled(String name, Map<String, String> tags, Duration window) {
    if (!windows().contains(requireNonNull(window, "window must not be null"))) {
      throw new IllegalArgumentException(
          "window must be one of " + windows() + ", but was " + window);
    }
    return series.merged(filter(name, tags), window).map(WindowFigures::cancelled).orElse(0L);
  }

  private static SeriesFilter filter(String name, Map<String, String> tags) {
    return SeriesFilter.of(
        requireNonNull(name, "name must not be null"),
        requireNonNull(tags, "tags must not be null"));
  }

  private static Map<Duration, Figures> toFigures(Map<Duration, WindowFigures> windows) {
    Map<Duration, Figures> figures = new TreeMap<>();
    windows.forEach(
        (span, own) -> figures.put(span, new Figures(own.millis(), own.perSecond(), own.errors())));
    return Collections.unmodifiableMap(figures);
  }
}
