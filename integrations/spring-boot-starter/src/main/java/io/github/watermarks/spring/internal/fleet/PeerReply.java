package io.github.watermarks.spring.internal.fleet;

import io.github.watermarks.spring.internal.latency.SeriesFilter;
import io.github.watermarks.spring.internal.latency.SeriesTable;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What an instance tells a peer: who it is, and its own figures alone.
 *
 * @param name null from a release that had no names, and none of what came with them
 */
public record PeerReply(
    UUID instance, @Nullable String name, List<Duration> windows, SeriesTable series) {
  PeerReply narrowedTo(SeriesFilter filter) {
    series.rows().keySet().removeIf(id -> !filter.matches(id));
    return this;
  }
}
