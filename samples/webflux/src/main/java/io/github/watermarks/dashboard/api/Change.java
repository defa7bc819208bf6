package io.github.watermarks.dashboard.api;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.github.watermarks.dashboard.series.Marks;
import io.github.watermarks.dashboard.series.Point;
import io.github.watermarks.dashboard.series.SeriesStore;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/**
 * The marks of a series at {@code time}, with the value stored last so that a chart can plot it,
 * and the last new high.
 */
record Change(
    long time, @JsonUnwrapped Marks marks, @Nullable Point last, @Nullable Point lastNewHigh) {

  /** The current marks and then each change, until the series is deleted. */
  static Flux<Change> flowOf(SeriesStore store, String name) {
    return store
        .changes(name)
        .map(
            marks ->
                new Change(
                    System.currentTimeMillis(),
                    marks,
                    store.last(name).orElse(null),
                    store.lastNewHigh(name).orElse(null)));
  }
}
