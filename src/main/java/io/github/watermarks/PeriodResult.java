package io.github.watermarks;

import java.time.Instant;

/**
 * A result of {@link Watermarks#tumbling(WindowStatistic) tumbling}, with the period that it is
 * for.
 *
 * @param start the first instant of the period
 * @param end the first instant after it
 * @param value the statistic over the period's elements
 * @param <R> the type of result
 * @since 0.3.0
 */
public record PeriodResult<R>(Instant start, Instant end, R value) {}
