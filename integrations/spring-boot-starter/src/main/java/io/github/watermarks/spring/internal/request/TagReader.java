package io.github.watermarks.spring.internal.request;

import io.github.watermarks.spring.internal.series.SeriesId;
import io.github.watermarks.spring.internal.series.SeriesNames;
import io.micrometer.common.KeyValues;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Reads the tags of observations. Most have been seen before, and cost one lookup. */
final class TagReader {

  private record Raw(String name, KeyValues tags) {}

  private final SeriesNames names;
  private final ActuatorRoutes actuator;
  private final int mostKnown;
  private final Map<Raw, Optional<Tagged>> known = new ConcurrentHashMap<>();

  TagReader(SeriesNames names, ActuatorRoutes actuator, int maxSeries) {
    this.names = names;
    this.actuator = actuator;
    // A series has a few outcomes.
    this.mostKnown = 1000 + 8 * maxSeries;
  }

  /** Null if the owner has hidden it. */
  @Nullable Tagged read(String name, KeyValues tags) {
    Raw raw = new Raw(name, tags);
    Optional<Tagged> tagged = known.get(raw);
    if (tagged == null) {
      if (known.size() >= mostKnown) {
        known.clear();
      }
      tagged = readAnew(raw);
      known.put(raw, tagged);
    }
    return tagged.orElse(null);
  }

  private Optional<Tagged> readAnew(Raw raw) {
    Map<String, String> tags = new HashMap<>();
    raw.tags().forEach(tag -> tags.put(tag.getKey(), tag.getValue()));
    SeriesId whole = SeriesId.of(raw.name(), tags);
    // Spring has words such as IO_ERROR in place of a status.
    String status = Objects.toString(whole.tag("status"), "");
    String word = tags.getOrDefault("reactor.status", tags.getOrDefault("outcome", ""));
    return names
        .of(raw.name(), tags)
        .map(
            id ->
                new Tagged(
                    id,
                    status.matches("\\d{3}") ? Integer.parseInt(status) : 0,
                    word,
                    actuator.include(whole)));
  }
}
