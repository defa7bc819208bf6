package io.github.watermarks.spring.internal.latency;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import reactor.core.scheduler.Schedulers;

/** Decides which series have windows of their own. One gives up its place once they are empty. */
final class SeriesLimit {

  private static final Log LOG = LogFactory.getLog(SeriesLimit.class);

  /** A place is renewed, and old ones are looked for, at most this often. */
  private static final long GRAIN_NANOS = TimeUnit.SECONDS.toNanos(1);

  private static final class Place {
    final SeriesId id;
    volatile long renewed;

    Place(SeriesId id, long now) {
      this.id = id;
      this.renewed = now;
    }
  }

  private final int maxSeries;
  private final long keepNanos;
  private final Map<SeriesId, Place> places = new ConcurrentHashMap<>();

  // Both are guarded by this.
  private long pruned;
  private boolean warned;

  /** {@code lifetime} is the longest that a latency stays in any window. */
  SeriesLimit(int maxSeries, Duration lifetime, long now) {
    this.maxSeries = maxSeries;
    this.keepNanos = lifetime.toNanos() + GRAIN_NANOS;
    this.pruned = now;
  }

  /** The series to record into: one instance of this one, or else its name's overflow. */
  SeriesId admit(SeriesId id, long now) {
    Place place = places.get(id);
    if (place == null) {
      return admitNew(id, now);
    }
    if (now - place.renewed >= GRAIN_NANOS) {
      place.renewed = now;
    }
    return place.id;
  }

  /** Gives a restored series its place, whatever the limit is now. */
  void keep(SeriesId id, long now) {
    if (!id.equals(SeriesId.overflowOf(id.name()))) {
      places.putIfAbsent(id, new Place(id, now));
    }
  }

  /** All series of a name that may have latencies. */
  Stream<SeriesId> known(String name) {
    Stream<SeriesId> placed = places.keySet().stream().filter(id -> id.name().equals(name));
    return Stream.concat(placed, Stream.of(SeriesId.overflowOf(name))).distinct();
  }

  private synchronized SeriesId admitNew(SeriesId id, long now) {
    if (now - pruned >= GRAIN_NANOS) {
      pruned = now;
      places.values().removeIf(place -> now - place.renewed >= keepNanos);
    }
    if (places.size() < maxSeries || places.containsKey(id)) {
      return places.computeIfAbsent(id, same -> new Place(id, now)).id;
    }
    if (!warned) {
      warned = true;
      // On another thread, since a log may block.
      Schedulers.boundedElastic()
          .schedule(
              () ->
                  LOG.warn(
                      "There are more than "
                          + maxSeries
                          + " series, so new ones go into one with the tag overflow=true. Raise watermarks.max-series, or add to watermarks.ignored-tags."));
    }
    return SeriesId.overflowOf(id.name());
  }
}
