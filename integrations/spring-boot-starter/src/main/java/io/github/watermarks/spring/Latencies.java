package io.github.watermarks.spring;

import static java.util.Objects.requireNonNull;

import io.github.watermarks.Distribution;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import reactor.core.scheduler.Scheduler;

/** The figures of {@code /actuator/watermarks}, for code. It is a bean, and safe on any thread. */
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

  private static final long FRESH_NANOS = TimeUnit.SECONDS.toNanos(1);

  /** Callers could pass tags without bound, so the cache starts again at this size. */
  private static final int MOST_CACHED = 10_000;

  private record Query(String name, Map<String, String> tags) {}

  private record Answer(Optional<Distribution> millis, long time) {}

  private final SeriesWindows series;
  private final InFlightWindows inFlight;
  private final Scheduler clock;
  private final Map<Query, Answer> answers = new ConcurrentHashMap<>();

  Latencies(SeriesWindows series, InFlightWindows inFlight, Scheduler clock) {
    this.series = series;
    this.inFlight = inFlight;
    this.clock = clock;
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
    return series.read().toList();
  }

  /**
   * Reads how many observations are under way.
   *
   * @return one for each name that has had any in its longest window
   */
  public List<InFlight> inFlight() {
    return inFlight.read();
  }

  /**
   * A quantile over the shortest window, for a timeout or a hedged request. It is at most a second
   * old, and cheap enough for each request.
   *
   * @param name the observations' name, such as {@code http.client.requests}
   * @param tags picks the series that have all of these, and merges them if they are several
   * @param q from 0 to 1, such as 0.95
   * @return the latency, or empty if no such series has any in that window
   */
  public Optional<Duration> quantile(String name, Map<String, String> tags, double q) {
    if (!(q >= 0 && q <= 1)) {
      throw new IllegalArgumentException("q must be between 0 and 1, but was " + q);
    }
    Query query =
        new Query(
            requireNonNull(name, "name must not be null"),
            Map.copyOf(requireNonNull(tags, "tags must not be null")));
    long now = clock.now(TimeUnit.NANOSECONDS);
    Answer answer = answers.get(query);
    if (answer == null || now - answer.time() >= FRESH_NANOS) {
      answer = new Answer(series.shortest(name, query.tags()), now);
      if (answers.size() >= MOST_CACHED) {
        answers.clear();
      }
      answers.put(query, answer);
    }
    return answer.millis().map(millis -> Duration.ofNanos(Math.round(millis.quantile(q) * 1e6)));
  }
}
