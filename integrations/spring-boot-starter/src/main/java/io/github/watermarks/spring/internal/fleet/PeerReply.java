package io.github.watermarks.spring.internal.fleet;

import io.github.watermarks.spring.internal.history.Trail;
import io.github.watermarks.spring.internal.latency.SeriesId;
import io.github.watermarks.spring.internal.latency.SeriesTable;
import io.github.watermarks.spring.internal.objective.ObjectiveStatus;
import io.github.watermarks.spring.internal.slowest.SlowRequest;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/**
 * What an instance tells a peer: who it is, and its own figures alone. Parts that were not asked
 * for are empty.
 */
public record PeerReply(
    UUID instance,
    String name,
    List<Duration> windows,
    SeriesTable series,
    List<ObjectiveStatus> objectives,
    List<SeriesId> names,
    Map<SeriesId, Details> details) {
  /** What one series has beside its figures. */
  public record Details(Trail history, List<SlowRequest> slowest) {}

  public PeerReply(UUID instance, String name, List<Duration> windows, SeriesTable series) {
    this(instance, name, windows, series, List.of(), List.of(), Map.of());
  }
}
