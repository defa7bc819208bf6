package io.github.watermarks.spring.internal.latency;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import io.github.watermarks.spring.internal.support.LogText;
import java.time.Duration;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import reactor.core.scheduler.Schedulers;

/**
 * Decides which series of one name have windows of their own. One gives up its place once they are
 * empty.
 */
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

  private final SeriesId overflow;
  private final int maxSeries;
  private final long keepNanos;
  private final Map<SeriesId, Place> places = new ConcurrentHashMap<>();

  // Both are guarded by this.
  private long pruned;
  private boolean warned;

  /** {@code lifetime} is the longest that a latency stays in any window. */
  SeriesLimit(String name, int maxSeries, Duration lifetime, long now) {
    this.overflow = SeriesId.overflowOf(name);
    this.maxSeries = maxSeries;
    this.keepNanos = lifetime.toNanos() + GRAIN_NANOS;
    this.pruned = now;
  }

  /** The series to record into: one instance of this one, or else the overflow. */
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
    if (!id.equals(overflow)) {
      places.putIfAbsent(id, new Place(id, now));
    }
  }

  /** All that may have latencies. */
  Stream<SeriesId> known() {
    return Stream.concat(places.keySet().stream(), Stream.of(overflow)).distinct();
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
      Schedulers.boundedElastic().schedule(() -> warn(id));
    }
    return overflow;
  }

  private void warn(SeriesId refused) {
    Map<String, Long> valuesByTag =
        Stream.concat(places.keySet().stream(), Stream.of(refused))
            .flatMap(id -> id.tags().entrySet().stream())
            .distinct()
            .collect(groupingBy(Map.Entry::getKey, TreeMap::new, counting()));
    var most = Collections.max(valuesByTag.entrySet(), Map.Entry.comparingByValue());
    LOG.warn(
        LogText.of(overflow.name())
            + " has more than "
            + maxSeries
            + " series, so new ones go into one with the tag overflow=true. The tag with the most values is "
            + LogText.of(most.getKey())
            + ", with "
            + most.getValue()
            + ". Use URI templates, add it to watermarks.ignored-tags, or raise watermarks.max-series.");
  }
}
