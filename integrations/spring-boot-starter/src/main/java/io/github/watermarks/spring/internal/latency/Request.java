package io.github.watermarks.spring.internal.latency;

import io.micrometer.observation.Observation;

/**
 * A request that has just ended.
 *
 * @param own the series that its tags name
 * @param series the one that it was recorded in, which past the limit is the overflow
 * @param endedAt on the monotonic clock
 * @param context not to be kept, since it holds the whole exchange
 */
public record Request(
    SeriesId own,
    SeriesId series,
    long nanos,
    Outcome outcome,
    long endedAt,
    Observation.Context context) {}
