package io.github.watermarks.spring.internal.latency;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import io.github.watermarks.spring.internal.series.SeriesId;
import io.github.watermarks.spring.internal.support.LogText;
import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** The series of one name, up to a limit. One gives up its place once it is empty. */
final class SeriesLimit {

  private static final Log LOG = LogFactory.getLog(SeriesLimit.class);

  private final SeriesId overflow;
  private final int maxSeries;
  private final Function<SeriesId, SeriesSlices> maker;
  private final Map<SeriesId, SeriesSlices> series = new ConcurrentHashMap<>();

  // Both are guarded by this.
  private @Nullable SeriesId firstRefused;
  private boolean hasWarned;

  SeriesLimit(String name, int maxSeries, Function<SeriesId, SeriesSlices> maker) {
    this.overflow = SeriesId.overflowOf(name);
    this.maxSeries = maxSeries;
    this.maker = maker;
  }

  /** The series to record into: this one, or else the overflow. */
  SeriesSlices admit(SeriesId id) {
    SeriesSlices known = series.get(id);
    return known == null ? admitNew(id) : known;
  }

  /** Gives a restored series its place, whatever the limit is now. */
  SeriesSlices keep(SeriesId id) {
    return series.computeIfAbsent(id, maker);
  }

  @Nullable SeriesSlices get(SeriesId id) {
    return series.get(id);
  }

  Collection<SeriesSlices> all() {
    return series.values();
  }

  /** The warning comes here, since a log may block a request. */
  void onTick(long now) {
    series
        .keySet()
        .forEach(
            id ->
                series.computeIfPresent(
                    id, (same, slices) -> slices.leaveIfEmpty(now) ? null : slices));
    SeriesId refused;
    synchronized (this) {
      refused = hasWarned ? null : firstRefused;
      hasWarned |= refused != null;
    }
    if (refused != null) {
      warn(refused);
    }
  }

  private synchronized SeriesSlices admitNew(SeriesId id) {
    if (series.size() - (series.containsKey(overflow) ? 1 : 0) < maxSeries
        || series.containsKey(id)) {
      return keep(id);
    }
    firstRefused = firstRefused == null ? id : firstRefused;
    return keep(overflow);
  }

  private void warn(SeriesId refused) {
    Map<String, Long> valuesByTag =
        Stream.concat(series.keySet().stream(), Stream.of(refused))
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
