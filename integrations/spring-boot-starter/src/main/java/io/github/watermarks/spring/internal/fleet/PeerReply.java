package io.github.watermarks.spring.internal.fleet;

import io.github.watermarks.spring.internal.history.Trail;
import io.github.watermarks.spring.internal.series.SeriesId;
import io.github.watermarks.spring.internal.series.SeriesTable;
import io.github.watermarks.spring.internal.slowest.Examples;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/**
 * What an instance tells a peer: who it is, and its own figures alone. Parts that were not asked
 * for are empty.
 *
 * @param names with the figures, those of the series that have nothing but history
 */
public record PeerReply(
    UUID instance,
    String name,
    List<Duration> windows,
    SeriesTable series,
    Health health,
    List<SeriesId> names,
    Map<SeriesId, Details> details) {

  /** What one series has beside its figures. */
  public record Details(Trail history, Examples examples) {}

  public PeerReply(UUID instance, String name, List<Duration> windows, SeriesTable series) {
    this(instance, name, windows, series, Health.UNKNOWN, List.of(), Map.of());
  }
}
